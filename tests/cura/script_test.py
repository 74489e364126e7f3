"""Loads and calls the Cura script as Cura's plug-in does, with stand-ins for Cura."""

import importlib.util
import math
import pathlib
import unittest

from UM import Message

SCRIPT = pathlib.Path(__file__).resolve().parents[2] / "examples" / "cura" / "Arcpost.py"

QUARTER = "".join(
    f"G1 X{20 * math.sin(step * math.pi / 80):.3f} Y{20 - 20 * math.cos(step * math.pi / 80):.3f}"
    f" E{0.03 * step:.5f}\n"
    for step in range(1, 41)
)
PARTS = [
    ";FLAVOR:Marlin\n;TIME:9\n",
    "M82\nG92 E0\nG0 X0 Y0 Z0.2 F900\n",
    ";LAYER:0\n" + QUARTER,
    "M84\n;End",
]


class CuraScript(unittest.TestCase):
    def setUp(self):
        name = "PostProcessingPlugin.PostProcessingPlugin." + SCRIPT.stem
        spec = importlib.util.spec_from_file_location(name, SCRIPT)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        self.script = getattr(module, SCRIPT.stem)()
        Message.shown.clear()

    def test_describes_itself(self):
        data = self.script.getSettingData()
        self.assertEqual((data["key"], data["version"]), (SCRIPT.stem, 2))
        for setting in data["settings"].values():
            self.assertLessEqual({"label", "description", "type", "default_value"}, set(setting))

    def test_fits_and_keeps_the_parts_apart(self):
        result = self.script.execute(list(PARTS))
        self.assertRegex(result[2], r"^;LAYER:0\nG3 X20.000 Y20.000 E1.20000 I\S+ J\S+\n$")
        self.assertEqual(result[:2] + result[3:], PARTS[:2] + PARTS[3:])
        self.assertEqual(Message.shown, [])

    def test_loses_nothing_where_a_part_ends_within_a_line(self):
        self.script.values.update(command="convert")
        parts = [PARTS[0], "G1 X", "5 Y5\n", "", "M84\n"]
        result = self.script.execute(list(parts))
        self.assertEqual(("".join(result), len(result)), ("".join(parts), len(parts)))

    def test_shows_warnings(self):
        self.script.values.update(options="--dialect klipper --ideal-curves")
        self.assertIn("G3", self.script.execute(list(PARTS))[2])
        self.assertIn("[gcode_arcs]", Message.shown[0])

    def test_says_why_it_changed_nothing(self):
        for values, reason in [({"options": "--bad"}, "--bad"), ({"program": "absent"}, "absent")]:
            self.script.values.update(values)
            self.assertEqual(self.script.execute(list(PARTS)), PARTS)
            self.assertIn(reason, Message.shown.pop())


if __name__ == "__main__":
    unittest.main()
