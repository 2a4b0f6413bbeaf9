"""Take the README's picture of the web page: `python docs/take_screenshot.py`. It needs Chromium."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from varisheet.ui.server import serving

SHEET = """\
title = "Homework 3"
course = "Strength of Materials I"
deadline = 2027-03-15T23:59:00

[[problem]]
exercise = "i-section-torsion"
points = 4

[[problem]]
pool = ["beam-on-spring", "beam-on-cantilever"]
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        course = Path(scratch, "my-course")
        course.mkdir()
        (course / "hw3.toml").write_text(SHEET, encoding="utf-8")
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1360, "height": 820}, locale="en-GB")
        with serving(course) as server:
            page.goto(f"{server.address}homework/hw3/compose")
            page.wait_for_selector(".preview[aria-busy=false] img")
            page.screenshot(path=Path(__file__).with_name("page.png"))


if __name__ == "__main__":
    main()
