"""Drives the page in Chromium, from a dropped file to the downloaded bytes.

usage: page_test.py PAGE NATIVE_BUILD_FOLDER SCREENSHOT_FOLDER
"""

import os
import pathlib
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import Select, WebDriverWait

PAGE, BUILD, SHOTS = (pathlib.Path(word).resolve() for word in sys.argv[1:4])
EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples"

DROP = """
const dataTransfer = new DataTransfer();
for (const file of arguments[0].files) dataTransfer.items.add(file);
arguments[0].remove();
document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
"""
NEW_FIELD = """
const field = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
return document.body.appendChild(field);
"""
COLOURED_PIXELS = """
const paths = document.getElementById('paths');
const { data } = paths.getContext('2d').getImageData(0, 0, paths.width || 1, paths.height || 1);
return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 60).length;
"""
WATCH_PAUSES = """
window.longestPause = 0;
new PerformanceObserver((tasks) => {
  for (const task of tasks.getEntries()) window.longestPause = Math.max(window.longestPause, task.duration);
}).observe({ type: 'longtask' });
"""


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ["headless", "disable-gpu", "disable-background-networking", "window-size=1280,1420"]:
            options.add_argument("--" + flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)
        SHOTS.mkdir(parents=True, exist_ok=True)

    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        behaviour = {"behavior": "allow", "downloadPath": str(self.folder / "downloads")}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
        self.browser.get(PAGE.as_uri())
        self.until(lambda: self.get("sample").is_enabled())

    def tearDown(self):
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"], [])
        for entry in self.browser.get_log("performance"):
            self.assertNotRegex(entry["message"], r'"url":"(http|ws)')

    def get(self, element_id):
        return self.browser.find_element("id", element_id)

    def until(self, holds, seconds=60):
        return WebDriverWait(self.browser, seconds, 0.05).until(lambda _: holds())

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def drop(self, *paths):
        field = self.browser.execute_script(NEW_FIELD)
        field.send_keys("\n".join(str(path) for path in paths))
        self.browser.execute_script(DROP, field)

    def checked(self, text):
        self.until(lambda: text in self.get("facts").text and not self.get("busy").is_displayed())

    def verdict(self, seconds=60):
        self.get("run").click()
        return self.until(lambda: self.get("verdict").text, seconds)

    def downloaded(self, link_id="download", click=True):
        link = self.get(link_id)
        path = self.folder / "downloads" / link.get_attribute("download")
        if click:
            link.click()
        self.until(lambda: path.exists() and path.stat().st_size > 0)
        return path

    def by_command_line(self, program):
        """What the command that the page shows makes of the program."""
        if program.parent != self.folder:
            shutil.copy(program, self.folder)
        words = shlex.split(self.get("command-line").text)
        subprocess.run([BUILD / "arcpost", *words[1:], "-q"], cwd=self.folder, check=True)
        return (self.folder / words[-1]).read_bytes()

    def drawn(self, verdict):
        self.browser.switch_to.frame(self.browser.find_element("tag name", "iframe"))
        self.until(lambda: self.get("verdict").text.startswith(verdict))
        self.until(lambda: self.browser.execute_script(COLOURED_PIXELS) > 500)
        self.browser.switch_to.default_content()

    def shoot(self, name):
        self.browser.execute_script("scrollTo(0, 0)")
        self.browser.save_screenshot(str(SHOTS / f"{name}.png"))

    def test_fits_a_dropped_program(self):
        self.drop(EXAMPLES / "cam.nc")
        self.checked("not known")
        Select(self.get("option-target")).select_by_value("grbl")
        self.get("fit").click()
        self.checked("no faults for grbl")
        self.assertEqual(self.verdict(), "Verified")
        self.assertEqual(self.downloaded().read_bytes(), self.by_command_line(EXAMPLES / "cam.nc"))
        self.drawn("PASS")
        self.shoot("fit")
        self.get("option-tolerance").send_keys("5um")
        self.assertFalse(self.get("download").is_displayed())

    def test_an_error_leads_to_its_control_and_text_stays_text(self):
        program = self.file("<b>x.nc", "G21 F9\nG2 X2 Y0 I1 (<img src=x onerror=alert`1`>)\n")
        self.drop(program)
        self.assertEqual(self.verdict(), "No result")
        self.assertRegex(self.get("problems").text, "at line 2(.|\n)*<img src=x")
        self.assertEqual(self.browser.find_elements("css selector", "img, #names b"), [])
        self.assertFalse(self.get("download").is_displayed())
        self.shoot("error")
        self.get("problems").find_element("xpath", ".//button[.='Set --start']").click()
        self.browser.switch_to.active_element.send_keys("X0 Y0")
        self.assertEqual(self.verdict(), "Verified")
        self.assertIn('--start "X0 Y0"', self.get("command-line").text)

    def test_a_profile_is_loaded_and_saved_and_check_leads_to_mending(self):
        self.drop(EXAMPLES / "error33.nc")
        profile = self.file("router.conf", "# ours\ntarget = grbl\nsplit-quadrants = no\nset = 1=2\nin-place = true\n")
        self.get("load-profile-files").send_keys(str(profile))
        self.checked("for grbl")
        self.assertIn("in-place", self.get("refusals").text)
        self.get("findings").find_element("xpath", ".//button[.='Choose Mend']").click()
        self.assertEqual(self.verdict(), "Verified")
        self.shoot("mend")
        self.assertEqual(self.downloaded().read_bytes(), self.by_command_line(EXAMPLES / "error33.nc"))
        self.assertEqual(self.downloaded("save-profile").read_text(), "target = grbl\nset = 1=2\nto = arcs\n")

    def test_two_programs_are_verified(self):
        original = (EXAMPLES / "cam.nc").read_text()
        self.drop(EXAMPLES / "cam.nc", self.file("cam.nc", original.replace("Z-1", "Z-1.2")))
        self.assertEqual(self.verdict(), "These are not the same job")
        self.assertIn("at most 0.2", self.get("summary").text)
        self.assertFalse(self.get("download").is_displayed())
        self.drawn("FAIL")
        self.shoot("verify")

    def test_a_report_is_drawn_when_it_gets_its_size_without_a_resize_event(self):
        report = self.folder / "report.html"
        program = EXAMPLES / "cam.nc"
        subprocess.run([BUILD / "arcpost", "verify", program, program, "-q", "--report", report], check=True)
        report.write_text(report.read_text().replace("<main>", "<main hidden>"))
        self.browser.get(report.as_uri())
        self.browser.execute_script("document.querySelector('main').hidden = false")
        self.until(lambda: self.browser.execute_script(COLOURED_PIXELS) > 500)

    def test_the_keyboard_is_enough(self):
        def press_on(element_id):
            for _ in range(30):
                if self.browser.switch_to.active_element.get_attribute("id") == element_id:
                    return ActionChains(self.browser).send_keys(Keys.ENTER).perform()
                ActionChains(self.browser).send_keys(Keys.TAB).perform()
            self.fail(f"Tab does not reach {element_id}")

        press_on("sample")
        self.checked("arcs")
        press_on("run")
        self.until(lambda: self.get("verdict").text == "Verified")
        press_on("download")
        shutil.copy(EXAMPLES / "bracket.ngc", self.folder / "bracket.nc")
        self.assertEqual(self.downloaded(click=False).read_bytes(), self.by_command_line(self.folder / "bracket.nc"))

    def test_50_mb_do_not_freeze_it_and_can_be_cancelled(self):
        program = self.folder / "long.ngc"
        with program.open("wb") as stream:
            subprocess.run([BUILD / "tests" / "arcpost_workload", "chain", "1750000"], stdout=stream, check=True)
        self.assertGreater(program.stat().st_size, 50e6)
        self.browser.execute_script(WATCH_PAUSES)
        self.drop(program)
        self.get("fit").click()
        self.get("run").click()
        self.until(lambda: 0 < self.get("progress").get_property("value") < 100)
        self.get("cancel").click()
        self.until(lambda: not self.get("busy").is_displayed())
        self.assertFalse(self.get("result").is_displayed())
        self.assertEqual(self.verdict(300), "Verified")
        print(f"the longest pause was {self.browser.execute_script('return longestPause')} ms")
        self.assertEqual(self.downloaded().read_bytes(), self.by_command_line(program))

        os.truncate(program, 101_000_000)
        self.drop(program)
        self.assertIn("larger than the 100 MB", self.get("refusals").text)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[4:])
