"""The page of `draw --as html`, in headless Chromium, or with BROWSER=firefox. Needs Selenium; PNCYCLE names the command."""

import os
import shutil
import sys
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.firefox.service import Service as FirefoxService
from selenium.webdriver.support.wait import WebDriverWait

sys.path[:0] = [str(Path(__file__).resolve().parents[1] / folder) for folder in ("cli", "bench")]
from harness import MODELS, Case, document  # noqa: E402
from test_forgeries import net_from  # noqa: E402

IS_FIREFOX = os.environ.get("BROWSER") == "firefox"
emulated = unittest.skipIf(IS_FIREFOX, "needs Chromium's emulation")


def start_browser():
    if IS_FIREFOX:
        options = webdriver.FirefoxOptions()
        options.add_argument("--headless")
        return webdriver.Firefox(service=FirefoxService(shutil.which("geckodriver"), log_path=os.devnull), options=options)
    options = webdriver.ChromeOptions()
    for argument in ["--headless", "--disable-background-networking", "--disable-dev-shm-usage"]:
        options.add_argument(argument)
    if os.geteuid() == 0:  # Chromium does not start as root otherwise
        options.add_argument("--no-sandbox")
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def chain(length, *more):
    return net_from("; ".join(["p0=1", *(f"t{k}: p{k} > p{k + 1}" for k in range(length)), *more])).pnml()


class Page(Case):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)
        cls.browser.set_window_size(1280, 800)

    def tearDown(self):
        if not IS_FIREFOX:
            self.assertEqual(self.browser.get_log("browser"), [])

    def open(self, model, *options):
        self.call("draw", model, "--as", "html", "-o", "page.html", *options)
        self.browser.get((self.folder / "page.html").as_uri())

    def every(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        (element,) = self.every(selector)
        return element

    def link(self, where, name):
        return self.one(where).find_element(By.LINK_TEXT, name)

    def node(self, name):
        return self.browser.find_element(By.XPATH, f'//*[@id="net"]/*[*[local-name()="title"][.="{name}" or starts-with(., "{name}:")]]')

    def can_press(self, button):
        return self.one(button).get_attribute("aria-disabled") != "true"

    def is_in_sight(self, node):
        frame, own = self.one("#picture").rect, node.rect
        return own["height"] > 16 and all(
            frame[start] < own[start] + own[size] / 2 < frame[start] + frame[size] for start, size in (("x", "width"), ("y", "height")))

    def test_choosing_a_transition_shows_why_and_lights_up_places(self):
        self.open(MODELS / "orders.pnml", "--close", "--transitions")
        self.assertIn("1 of 6 steps", self.one("#verdict").text)
        self.every("#t4 > text")[0].click()
        self.assertIn("Cancel unpaid order", self.one("#detail").text)
        self.assertIn("nothing leads back", self.one("#detail").text)
        self.assertEqual([node.get_attribute("id") for node in self.every(".named")], ["p1", "p2", "p3", "p4"])
        self.assertIn("✗", self.one("#t4").text)

    def test_the_table_filters_and_follows_the_keyboard(self):
        self.open(MODELS / "orders.pnml", "--close", "--transitions")
        self.one("#filter").send_keys("order")
        self.assertEqual([row.text.endswith("place") for row in self.every("tbody tr")], [False, False, False, True, True])
        self.every("tbody tr")[0].send_keys(Keys.ARROW_DOWN)
        self.assertEqual(self.one(".chosen").get_attribute("id"), "t4")

    def test_the_witness_steps_and_goes_back(self):
        self.open(MODELS / "orders.pnml", "--close", "--transitions")
        self.one("#step").click()
        self.assertEqual(self.one("#marking").text, "Marking: to be paid=1, to be packed=1")
        self.assertEqual(self.one("#p1 .tokens").text, "●")
        self.one("body").send_keys("b")
        self.assertEqual(self.one("#marking").text, "Marking: order placed=1")

    def test_repeats_are_skipped_with_exact_counts(self):
        self.open(MODELS / "growth.pnml")
        largest = 0
        while self.can_press("#step"):
            self.one("#skip" if self.can_press("#skip") else "#step").click()
            self.assertNotIn("=-", self.one("#marking").text)
            largest = max([largest, *(int(part.split(",")[0]) for part in self.one("#marking").text.split("=")[1:])])
        self.assertGreater(largest, 2**53)
        self.assertEqual(self.one("#marking").text, "Marking: empty")
        self.assertRegex(self.one("#position").text, r"^(\d{25,}) of \1 steps")

    def test_the_keyboard_pans_and_zooms(self):
        self.open(MODELS / "orders.pnml")
        before = self.one("#t0").rect
        self.one("body").send_keys("+")
        zoomed = self.one("#t0").rect
        self.assertGreater(zoomed["width"], before["width"])
        self.one("#picture").send_keys(Keys.ARROW_LEFT)
        self.assertGreater(self.one("#t0").rect["x"], zoomed["x"])
        self.one("#picture").send_keys("0")
        self.assertEqual(self.one("#t0").rect, before)

    def test_names_stay_text(self):
        name = "</script><img src=x onerror=alert(1)><!-- {{data}}"
        escaped = name.replace("<", "&lt;")
        self.open(self.save("<b>.pnml", document(f'<transition id="{escaped}"><name><text>{escaped}</text></name></transition>')))
        self.every("tbody td")[0].click()
        self.assertEqual(self.one("#detail b").text, name)
        self.assertEqual(self.one("h1").text, "<b>.pnml")
        self.assertEqual(self.every("img"), [])

    def test_a_net_too_large_to_draw_keeps_its_verdict_and_table(self):
        self.open(self.save("large.pnml", document("".join(f'<transition id="t{i}x"/>' for i in range(20000)))))
        self.assertTrue(self.one("#too-large").is_displayed())
        self.assertIn("structurally cyclic", self.one("#verdict").text)
        self.one("#filter").send_keys("t19999x")
        self.assertIn("t19999x", self.one("tbody tr").text)
        self.one("#step").click()
        self.assertIn("1 of 20000 steps", self.one("#position").text)

    def test_the_stuck_marking_shows_first_and_its_run_plays(self):
        self.open(MODELS / "orders.pnml", "--sound")
        for _ in range(2):
            self.assertEqual(self.one("#marking").text, "Marking: packed=1, order closed=1")
            self.assertIn("with tokens left over", self.one("#position").text)
            self.assertEqual(len(self.every(".stuck")), 2)
            self.one("body").send_keys("rn")
            self.assertIn("steps. Next: Cancel unpaid order", self.one("#position").text)
            self.assertEqual(self.every(".stuck"), [])
            self.one("body").send_keys("n")
            self.assertIn("no longer finish. Next: Pack goods", self.one("#position").text)
            self.one("body").send_keys("n")
        self.every("tbody td")[0].click()
        self.assertNotIn("Class", self.one("#detail").text)

    def test_a_wide_net_opens_at_its_first_suspect(self):
        self.open(self.save("wide.pnml", chain(80, "astray: p50 > lost")), "--sound", "--final", "p80=1")
        frame, halos = self.one("#picture").rect, [halo.rect for halo in self.every("#picture .halo")]
        self.assertEqual(len(halos), 2)
        for halo in halos:
            self.assertGreater(halo["width"], 35)
            self.assertTrue(frame["x"] < halo["x"] < frame["x"] + frame["width"])

    def test_the_view_follows_the_run(self):
        self.open(MODELS / "orders.pnml", "--sound")
        self.one("#picture").send_keys("+" * 8 + Keys.ARROW_DOWN * 20 + "nn")
        self.assertTrue(self.is_in_sight(self.one(".fired")))

    def test_the_run_ends_at_the_stuck_token_and_step_keeps_the_focus(self):
        self.open(self.save("m", chain(30, "start: i > p0 left", "skip: i > p30", "never: left z > p30")), "--sound", "--marking", "i=1",
                  "--final", "p30=1")
        self.one("#reset").click()
        self.one("#step").send_keys(" " * 40)
        self.assertIn("31 of 31", self.one("#position").text)
        self.assertTrue(self.is_in_sight(self.node("left")))
        self.assertEqual(self.browser.switch_to.active_element, self.one("#step"))
        self.assertLess(float(self.one("#step").value_of_css_property("opacity")), 0.5)

    def test_names_the_search_and_the_suspects_lead_to_nodes(self):
        self.open(self.save("wide.pnml", chain(80, "astray: p50 > lost")), "--sound", "--final", "p80=1")
        self.one("#filter").send_keys("p79")
        self.every("tbody td")[0].click()
        self.assertTrue(self.is_in_sight(self.node("p79")))
        self.link("#details", "astray").click()
        self.assertEqual(self.one(".chosen"), self.node("astray"))
        self.assertTrue(self.is_in_sight(self.node("astray")))
        for name in "lost", "astray", "lost":
            self.one("#suspect").click()
            self.assertEqual(self.one(".chosen"), self.node(name))
            self.assertIn("Suspect:", self.one("#detail").text)

    def test_a_wide_net_without_suspects_opens_at_its_start(self):
        self.open(self.save("wide.pnml", chain(15)), "--close", "--transitions")
        self.assertTrue(self.is_in_sight(self.node("p0")))

    def test_a_step_says_what_it_waits_for(self):
        for question in "--sound", "--home":
            self.open(MODELS / "orders.pnml", question)
            self.node("Ship").find_element(By.TAG_NAME, "text").click()
            self.assertRegex(self.one("#detail").text, "(waits for|needs).* paid")
            self.assertIn(self.node("paid"), self.every(".named"))

    def test_steps_are_numbered_by_firings_also_where_they_wait_later(self):
        model = self.save("m", net_from("i=1; Split: i > a a a a c c; Work: a > b; Box: b b b b > d; Send: c d > o").pnml())
        self.open(model, "--sound")
        self.assertEqual(self.node("Send").find_element(By.CSS_SELECTOR, ".number").text, "7")
        self.node("Send").find_element(By.TAG_NAME, "text").click()
        self.assertRegex(self.one("#detail").text, "is on the run that cannot finish, and then waits(.|\n)*as step 7")
        self.assertRegex(self.one("#legend").text, "number of its first step(.|\n)*has tokens where the run ends")

    def test_a_start_that_is_stuck_and_a_livelock(self):
        self.open(self.save("m", net_from("i=1; in: i > a; there: a > b; again: b > a; out: b key > o").pnml()), "--sound")
        self.one("#reset").click()
        said = [self.one("#position").text]
        while self.can_press("#step"):
            self.one("#step").click()
            said.append(self.one("#position").text)
        self.assertIn("No run can finish. Next: in", said[0])
        self.assertEqual(sorted(words.split()[-1] for words in said if "This is the loop" in words), ["again", "there"])
        self.assertIn("can go round for ever", said[-1])

    def test_a_coloured_net_names_its_bindings_and_colours(self):
        self.open(MODELS / "philosophers.pnml", "--transitions")
        self.assertIn("sum of its tokens over all colours", self.one("#assumed").text)
        self.assertRegex(self.one("#t0").text, r"returns: \d+ bindings")
        self.one("#p0 > .tokens").click()
        before = self.one("#detail").text
        self.assertRegex(before, r"by colour: \w+\(\w+\)=1, ")
        self.one("#step").click()
        self.assertRegex(self.one("#binding").text, r"^\w+\(.*\) took \w+\(.*, and gave \w+\(")
        self.assertNotEqual(self.one("#detail").text, before)

    def test_outside_the_picture_the_arrow_keys_scroll(self):
        self.open(self.save("wide.pnml", chain(80, "astray: p50 > lost")), "--sound", "--final", "p80=1")
        self.assertNotIn("--format", self.one("#details").get_property("textContent"))
        before = self.node("lost").rect
        self.one("#list").send_keys(Keys.ARROW_DOWN * 3)
        WebDriverWait(self.browser, 10).until(lambda _: self.one("#list").get_property("scrollTop") > 0)
        self.assertEqual(self.node("lost").rect, before)

    def test_a_red_frame_crosses_no_label(self):
        self.open(MODELS / "orders.pnml", "--sound")
        frame = self.every("#picture .halo")[0].rect
        self.assertGreaterEqual(self.node("Cancel unpaid order").find_element(By.CSS_SELECTOR, ".label").rect["y"], frame["y"] + frame["height"] - 3)

    @emulated
    def test_a_phone_shows_the_player_and_the_explanation_and_pinches(self):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {"width": 390, "height": 660, "deviceScaleFactor": 1, "mobile": True})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.open(MODELS / "orders.pnml", "--sound")
        for element in self.one("#step"), self.every("#details li")[0]:
            self.assertLess(element.rect["y"] + element.rect["height"], 660)
        self.assertEqual(self.one("html").get_property("scrollWidth"), 390)
        before = self.one("#t0").rect["width"]
        for kind, gap in ("touchStart", 30), ("touchMove", 45), ("touchMove", 60), ("touchEnd", 0):
            fingers = [{"x": 195 + side * gap, "y": 200, "id": side + 1} for side in (-1, 1) if gap]
            self.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        self.assertAlmostEqual(self.one("#t0").rect["width"] / before, 2, delta=0.2)

    def test_a_long_reason_shows_whole(self):
        self.open(self.save("long.pnml", (MODELS / "orders.pnml").read_text().replace("Cancel unpaid order", "Cancel it " * 60)),
                  "--close", "--transitions")
        self.every("#t4 > text")[0].click()
        detail = self.one("#detail")
        self.assertLessEqual(detail.get_property("scrollHeight"), detail.get_property("clientHeight"))

    @emulated
    def test_dark_mode_follows_the_system(self):
        self.open(MODELS / "orders.pnml")
        for scheme, is_dark in ("dark", True), ("light", False):
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
            for selector, name in ("body", "background-color"), ("#p0 circle", "fill"):
                self.assertEqual("255, 255, 255" not in self.one(selector).value_of_css_property(name), is_dark)


if __name__ == "__main__":
    unittest.main()
