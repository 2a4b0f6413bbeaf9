import os
import shutil

import pytest

from support.sheets import Desk


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has TeX and a browser, so a skipped test there would hide a fault."""
    report = yield
    if report.skipped and os.environ.get("VARISHEET_FORBID_SKIPS"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped here: {report.longrepr}"
    return report


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs the chromium browser on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
