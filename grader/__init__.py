"""From students' submissions to marks, reports and gradebooks."""
