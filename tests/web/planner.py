"""Uses the page as a planner does."""

import json
from pathlib import Path

_ON_LINE = """id => {
  const element = document.querySelector("#graph"), { frame, data } = element.graph;
  const box = element.getBoundingClientRect(), [a, b] = data.byId.get(id).calls;
  return [box.left + frame.x(0.7 * a[2] + 0.3 * b[1]), box.top + frame.y(0.7 * a[0] + 0.3 * b[0]),
          frame.scale * 60];
}"""


class Planner:
    def __init__(self, page, address):
        self.page, self.address = page, address
        self.visit("")

    def visit(self, path):
        self.page.goto(self.address + path)
        self.page.wait_for_selector("body[data-ready]")

    def reload(self):
        self.page.reload()
        self.page.wait_for_selector("body[data-ready]")

    def settle(self):
        self.page.wait_for_selector("body[aria-busy=false]")

    def press(self, name):
        dialog = self.page.locator("dialog[open]")
        within = dialog if dialog.count() else self.page
        within.get_by_role("button", name=name).first.click()

    def example(self, name):
        self.page.locator("#examples").get_by_text(name, exact=True).click()
        self.sees("#status", "onflict")
        self.settle()

    def open(self, name, content):
        data = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.page.set_input_files("#file", {"name": name, "mimeType": "", "buffer": data})

    def sees(self, selector, text):
        self.page.locator(selector).filter(has_text=text).first.wait_for()

    def cell(self, name):
        if not self.page.locator("dialog[open]").count():
            self.page.click(f"#tab-{name.partition('/')[0]}")
        return self.page.locator(f'[name="{name}"]')

    def type(self, name, text):
        cell = self.cell(name)
        cell.clear()
        cell.press_sequentially(text)
        cell.press("Enter")
        self.settle()

    def solve(self):
        self.page.click("#solve")
        self.page.wait_for_selector('#undo[title="Undo: solve"]')
        self.page.wait_for_selector("#progress", state="hidden")
        self.settle()

    def hold(self, train, minutes):
        """Drag a train, without letting go."""
        self.page.evaluate("new Promise(requestAnimationFrame)")
        x, y, minute = self.page.evaluate(_ON_LINE, train)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + minutes * minute, y, steps=3)

    def ask(self, study, submit, **values):
        self.page.click("#studies")
        self.page.locator("dialog[open]").get_by_text(study, exact=True).click()
        for name, value in values.items():
            control = self.page.locator(f"dialog[open] [name={name}]")
            is_select = control.evaluate("control => control.matches('select')")
            (control.select_option if is_select else control.fill)(value)
        self.press(submit)

    def download(self, to):
        self.page.click("#download")
        with self.page.expect_download() as saved:
            self.page.click(f"dialog[open] [name={to}]")
        self.page.keyboard.press("Escape")
        return Path(saved.value.path()).read_bytes()

    def scenario(self):
        return json.loads(self.download("json"))

    def train(self, name):
        return next(train for train in self.scenario()["trains"] if train["id"] == name)
