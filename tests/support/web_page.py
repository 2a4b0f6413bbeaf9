"""A course folder that is being served, and a teacher at its page."""

import html
import http.client
import io
import re
import time
from urllib.parse import quote, urlencode, urlsplit

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart


class Client:
    """Speaks HTTP to the test's own server, and follows no redirect."""

    def __init__(self, address):
        self.address, self.parts = address, urlsplit(address)

    def send(self, path, body=None, headers=(), is_absolute=False):
        """Returns the response, with its `data`, and its `text` as a reader sees it."""
        connection = http.client.HTTPConnection(self.parts.netloc, timeout=120)
        target = path if is_absolute else self.parts.path + quote(path, safe="/?=&%")
        connection.request("GET" if body is None else "POST", target, body, dict(headers))
        response = connection.getresponse()
        response.data = response.read()
        response.html = response.data.decode(errors="replace")
        response.text = " ".join(html.unescape(re.sub("<[^>]*>", " ", response.html)).split())
        connection.close()
        return response

    def post(self, path, headers=(), **fields):
        headers = {"Content-Type": "application/x-www-form-urlencoded", **dict(headers)}
        return self.send(path, urlencode(fields, doseq=True), headers)

    def drop(self, path, name, data, **fields):
        boundary, body = encode_multipart({"files": FileStorage(io.BytesIO(data), name), **fields})
        return self.send(path, body, {"Content-Type": f"multipart/form-data; boundary={boundary}"})

    def finish(self, homework=""):
        """Wait for the job that is running."""
        while b"true" in self.send(f"progress?of={homework}").data:
            time.sleep(0.05)


class Teacher:
    """Uses the page in a browser, and notes whatever goes wrong in it or leaves the server."""

    def __init__(self, browser, address, locale="en-GB"):
        self.address, self.faults = address, []
        self.page = page = browser.new_context(locale=locale).new_page()
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: self.faults.append(error))
        page.on("console", lambda line: "Content Security" in line.text and self.faults.append(line.text))
        page.on("request", lambda one: one.url.startswith((address, "data:")) or self.faults.append(one.url))
        page.on("response", lambda one: one.status in (403, 404, 500) and self.faults.append(one.url))
        page.on(
            "dialog", lambda box: box.accept() if box.type == "confirm" else self.faults.append(box.message)
        )
        page.goto(address)

    @property
    def text(self):
        return " ".join(self.page.inner_text("body").split())

    def click(self, name, within="body"):
        """Press a button or follow a link that leads to another screen, and wait for any job."""
        scope = self.page.locator(within)
        self._leave(
            scope.get_by_role("button", name=name).or_(scope.get_by_role("link", name=name)).first.click
        )

    def step(self, name):
        self.click(name, ".steps")

    def press(self, key):
        self._leave(lambda: self.page.keyboard.press(key))

    def drop(self, field, *paths):
        self._leave(lambda: self.page.set_input_files(field, paths))

    def choose(self, field, label):
        self._leave(lambda: self.page.select_option(field, label=label))

    def change(self, field, value):
        """Change a field of the Compose step, and wait until it is saved."""
        control = self.page.locator(field).first
        with self.page.expect_response(lambda response: response.request.method == "POST"):
            if isinstance(value, bool):
                control.set_checked(value)
            elif control.evaluate("one => one.tagName") == "SELECT":
                control.select_option(value)
            else:
                control.fill(value)
                control.blur()
        self.page.evaluate("saves")

    def pages(self):
        """Wait for the preview, and return its pictures."""
        self.page.wait_for_selector(".preview[aria-busy=false] .pages > *", state="attached")
        return self.page.eval_on_selector_all(".pages img", "all => all.map(one => one.src)")

    def fetched(self, name):
        return self.page.request.get(
            self.page.get_by_role("link", name=name).first.evaluate("one => one.href")
        ).body()

    def _leave(self, act):
        with self.page.expect_navigation():
            act()
        self.page.wait_for_selector("body:not(:has(.running, [data-load])) main", state="attached")
        self.page.wait_for_load_state()
