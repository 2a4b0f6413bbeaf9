from support.engines import run


def test_the_page_shows_maths_and_figures_with_no_network(desk, browser):
    desk.edit("Work it out.", "<script>window.ran = 1</script> $x^2$")
    out = desk.root / "preview.html"
    assert run("preview", desk.root / "own.py", "shaft-two-torques", "--variants", 2, "--out", out) == 0
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(out.as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [out.as_uri()]
    assert page.locator("nav a").count() == 2 and page.locator("article").count() == 8
    assert "<script>window.ran" in page.inner_text("article") and page.evaluate("window.ran") is None
    assert page.locator("mfrac").first.bounding_box()["height"] > 20
    assert page.evaluate(
        "document.images.length > 4 && [...document.images].every(i => i.naturalWidth > 100)"
    )


def test_only_an_earlier_preview_is_overwritten(desk, capsys):
    out = desk.root / "page.html"
    assert [run("preview", desk.root / "own.py", "--out", out) for _ in range(2)] == [0, 0]
    out.write_text("mine", encoding="utf-8")
    assert run("preview", desk.root / "own.py", "--out", out) == 2
    assert out.read_text(encoding="utf-8") == "mine" and "not a preview" in capsys.readouterr().err
