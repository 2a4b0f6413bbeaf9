"""A graded sample class, and the files that Moodle and Canvas give its teacher."""

from varisheet.generator.record.store import save_record

from support.inputs import sample_record

GRADES = """student_id,name,points,max_points,percent,submitted
00123,Jiří Vzorek,2,3,66.7,yes
00456,Žofie Příkladová,3,3,100,late
A21B007,Sam Sample,0,3,0,no
A21B008,Sam Sample,0.5,3,16.7,yes
"""

WORKSHEET = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum grade","Grade can be changed",'
    '"Online text","Last modified (grade)","Feedback comments"\n'
    '"Participant 11","Jiří Vzorek",vzorek@example.edu,"Submitted, late",{},10.00,Yes,"a ""b"",\r\nc",-,\n'
    '"Participant 12","Žofie Příkladová",zofie@example.edu,Submitted,{},10.00,Yes,=1+1,-, Good \n'
    '"Participant 13","Sam Sample",sam.one@example.edu,"No submission",{},10.00,Yes,,-,\n'
    '"Participant 14","Sam Sample",sam.two@example.edu,Submitted,{},10.00,Yes,,-,\n'
    '"Participant 15","Jiří Vzorek",namesake@example.edu,Submitted,,10.00,Yes,,-,'
)
BLANK_WORKSHEET = WORKSHEET.format(*[""] * 4)

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Homework 2 (70),Homework 3: Torsion (71),"
    "Current Score (2026)\r\n"
    ",,,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,5.00,20.00,(read only)\r\n"
    '"Vzorek, Jiří",456,00123,jvzorek,A,4.00,{},80.00\r\n'
    '"Příkladová, Žofie",123,00456,zofie,A,,{},\r\n'
    '"Sample, Sam",9,A21B007,sam1,A,,{},\r\n'
    '"Sample, Sam",10,A21B008,sam2,A,,{},\r\n'
    '"Student, Test",11,,0f3a,A,,,\r\n'
)


def graded_class(folder):
    record = sample_record()
    save_record(folder, record)
    files = {"teacher/results/grades.csv": GRADES}
    for student in record.students:
        files[f"students/{student.id}.pdf"] = f"sheet of {student.id}"
        files[f"students/{student.id}.csv"] = f"form of {student.id}"
        files[f"teacher/results/feedback/{student.id}.pdf"] = f"feedback of {student.id}"
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return folder
