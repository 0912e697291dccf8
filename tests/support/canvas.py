"""A hand on the explorer's canvas: real mouse events, at pixels from the canvas's top left corner."""

import re

from playwright.sync_api import expect

from tests.support.browser import PATIENCE_MS

expect.set_options(timeout=PATIENCE_MS)

# In one step, as each new scene replaces all the elements.
_PLACE = """(picture, [selector]) => {
    const part = picture.querySelector(selector), frame = picture.getBoundingClientRect();
    const middle = part.cx ? new DOMPoint(part.cx.baseVal.value, part.cy.baseVal.value)
        : part.getPointAtLength(part.getTotalLength() / 2);
    const {x, y} = middle.matrixTransform(part.getScreenCTM());
    return [x - frame.x, y - frame.y];
}"""


class Hand:
    """`after_step(pause)` is called whenever the picture may have changed."""

    def __init__(self, page, after_step=lambda pause: None):
        self.page, self.after_step = page, after_step
        self.explorer = page.locator(".pmg-explorer")
        self.picture = page.locator(".pmg-frame svg")
        self.vertices, self.edges = page.locator(".pmg-vertex"), page.locator(".pmg-edge")
        expect(self.explorer.get_by_role("button", name="Add edge", include_hidden=True)).to_be_attached()
        expect(self.picture).to_be_visible()
        expect(self.explorer.get_by_role("button", name="Add edge")).to_be_hidden()
        self.explorer.evaluate("element => element.scrollIntoView({block: 'nearest'})")
        self.at = (280, 280)

    def glide(self, point, steps=6):
        box, (x, y) = self.picture.bounding_box(), self.at
        for step in range(1, steps + 1):
            self.at = x + (point[0] - x) * step / steps, y + (point[1] - y) * step / steps
            self.page.mouse.move(box["x"] + self.at[0], box["y"] + self.at[1])
            self.after_step(False)

    def click(self, point):
        self.glide(point, 3)
        self.page.mouse.down()
        self.page.mouse.up()

    def drag(self, start, *way):
        self.glide(start, 3)
        self.page.mouse.down()
        for point in way:
            self.glide(point)
        self.page.mouse.up()

    def write(self, point, text):
        self.click(point)
        self.after_step(True)
        self.page.keyboard.type(text)
        self.after_step(True)
        self.page.keyboard.press("Enter")

    def vertex(self, number):
        return tuple(self.picture.evaluate(_PLACE, [f".pmg-vertex[data-number='{number}'] circle"]))

    def edge(self, number):
        return tuple(self.picture.evaluate(_PLACE, [f".pmg-edge[data-number='{number}'] path"]))

    def expect_counts(self, vertices, edges):
        expect(self.vertices).to_have_count(vertices)
        expect(self.edges).to_have_count(edges)

    def row(self, letter):
        return self.explorer.locator("tr", has_text=re.compile(rf"^\s*{letter}"))

    def draw_theta(self):
        """From a blank canvas."""
        for count, point in enumerate([(170, 152), (390, 152)], 1):
            self.click(point)
            self.expect_counts(count, 0)
            self.after_step(True)
        for count in 1, 2, 3:
            self.drag(self.vertex((count + 1) % 2), self.vertex(count % 2))
            self.expect_counts(2, count)
            self.after_step(True)
