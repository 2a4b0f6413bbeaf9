"""What the page refuses, tried on a server of the test's own."""

import shutil
import socket

import pytest

from varisheet.ui import uploads
from varisheet.ui.server import serving

from support.engines import run

GRADES = "files/out/teacher/results/grades.csv"
DROP = "homework/out/grade?do=drop"


def test_it_listens_on_loopback_with_a_new_token_each_time(course, monkeypatch):
    bound, create = [], socket.create_server
    monkeypatch.setattr(socket, "create_server", lambda address: bound.append(address) or create(address))
    with serving(course) as one, serving(course) as other:
        tokens = [server.address.split("/")[3] for server in (one, other)]
    assert bound == [("127.0.0.1", 0)] * 2
    assert tokens[0] != tokens[1] and len(tokens[0]) >= 32


def test_nothing_opens_without_the_token(client):
    token = client.parts.path
    assert client.send(GRADES).status == 200
    for start in ("/", "//", f"{token[:-2]}/", f"{token[:-1]}x/", token.swapcase(), "/%C3%A9/", f"/x{token}"):
        for path in ("", GRADES, "assets/page.css"):
            response = client.send(start + path, is_absolute=True)
            assert (response.status, token[1:-1] in response.html) == (403, False)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "example.org:{port}"},
        {"Host": "127.0.0.1.example.org:{port}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_other_host_names_and_other_sites_are_refused(client, course, headers):
    headers = {name: value.format(port=client.parts.port) for name, value in headers.items()}
    assert [client.send(GRADES, headers=headers).status, client.post("", headers, title="New").status] == [
        403,
        403,
    ]
    assert not (course / "new.toml").exists()
    assert client.post("", {"Host": f"localhost:{client.parts.port}"}, title="New").status == 303


def test_nothing_outside_the_course_folder_is_served(client, course):
    outside = course.parent / "outside"
    shutil.copytree(course / "out", outside)
    (secret := outside / "secret.csv").write_text("id,name\n1,SECRET", encoding="utf-8")
    for link in ("out/link.csv", "roster-link.csv", "out/teacher/handed-in/link.csv"):
        (course / link).symlink_to(secret)
    (course / "linked").symlink_to(outside)
    paths = ["../outside/secret.csv", "out/../../outside/secret.csv", "out/%2e%2e/%2e%2e/outside/secret.csv"]
    paths += [
        "out/..%5c..%5coutside%5csecret.csv",
        f"out/{secret}",
        "out/link.csv",
        "linked/secret.csv",
        "out/%00",
    ]
    others = [
        "homework/linked/grade",
        "homework/%2e%2e/grade",
        "figures/..%2f..%2fcontents.svg",
        "assets/en.toml",
    ]
    others += [
        f"homework/out/work?source={source}" for source in ("link.csv", "../../../../outside/secret.csv")
    ]
    for path in [*(f"files/{path}" for path in paths), *others]:
        response = client.send(path)
        assert (path, response.status in (308, 404), "SECRET" in response.html) == (path, True, False)
    for name in ("../outside/secret.csv", "roster-link.csv"):
        assert "SECRET" not in client.send(f"homework/out/hand-out?chosen=1&list={name}").html


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../../evil.csv", "evil.csv"),
        ("C:\\Users\\x\\a.csv", "a.csv"),
        (".hidden.csv", "hidden.csv"),
        ("CON.txt", "_CON.txt"),
        ("a:b|c\t.csv", "a_b_c_.csv"),
        ("..", "file"),
        ("Jiří Vzorek_9_assignsubmission_file_a.pdf", "Jiří Vzorek_9_assignsubmission_file_a.pdf"),
        ("ž" * 300 + ".csv", "ž" * 75 + ".csv"),
    ],
    ids=range(8),
)
def test_a_files_name_is_made_safe(sent, kept):
    assert uploads.safe_name(sent) == kept


def test_nothing_that_is_dropped_is_run_or_shown_as_a_page(client, course):
    program = f'import varisheet\nopen({str(course / "ran")!r}, "w")\nvarisheet.Exercise("x")'.encode()
    (course / "script.py").write_bytes(program.rpartition(b"\n")[0])
    for path in (DROP, "homework/out/hand-out?do=drop", "homework/out/return?do=gradebook"):
        assert client.drop(path, "../../x.py", program).status == 422
    assert list(course.rglob("x.py")) == []
    for name in ("../x.txt", "report.html", "x.pdf", "x.svg"):
        assert client.drop(DROP, name, b"<script>alert(1)</script>\n" + program).status == 303
        response = client.send(f"files/out/teacher/handed-in/{name.removeprefix('../')}")
        assert response.headers["Content-Disposition"].startswith("attachment")
        assert response.headers["Content-Type"] == "application/octet-stream"
    client.finish("out")
    client.post("", title="New")
    for exercise in ("script.py", "out/teacher/handed-in/x.txt", "../x.py"):
        assert client.post("homework/new/gallery", exercise=exercise).status == 404
        assert {
            client.send(f"homework/new/gallery/{at}?exercise={exercise}").status for at in ("own", "pages")
        } == {404}
    assert not (course / "ran").exists()


def test_uploads_have_a_limit(client, course, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_UPLOAD_BYTES", 2_000_000)
    response = client.drop(DROP, "large.zip", bytes(2_000_001))
    assert (response.status, "limit of 2 MB" in response.text) == (422, True)
    assert client.post("", title="x" * 1_000_001).status == 413
    assert [path.name for path in (course / "out/teacher/handed-in").iterdir()] == ["answers.csv"]


def test_no_screen_runs_another_script_or_is_kept_by_the_browser(client):
    for path in ("", "homework/out/review", "nowhere"):
        headers = client.send(path).headers
        assert "default-src 'none'" in headers["Content-Security-Policy"] and "unsafe" not in str(headers)
        assert (headers["Cache-Control"], headers["X-Content-Type-Options"]) == ("no-store", "nosniff")
    policy = client.send("files/out/teacher/results/report.html").headers["Content-Security-Policy"]
    assert policy.startswith("sandbox allow-scripts;")


def test_a_port_that_is_taken_and_an_output_folder_are_explained(client, course, capsys):
    assert [
        run("ui", course, "--no-open", "--port", client.parts.port),
        run("ui", course / "out", "--no-open"),
    ] == [2, 2]
    printed = capsys.readouterr().err
    assert "it cannot be used" in printed and f"holds it: {course}" in printed
