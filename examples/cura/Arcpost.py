"""A post-processing script for Cura that runs arcpost on the sliced program.

Copy it into the "scripts" folder of Cura's configuration folder (Help > Show Configuration
Folder), restart Cura, and add it under Extensions > Post Processing > Modify G-Code.
"""

import json
import os
import shlex
import subprocess
from typing import List

from UM.Message import Message

from ..Script import Script

# Cura hands over a list of layers and wants one back. arcpost keeps comment lines in their place.
LAYER_MARK = ";arcpost: end of a part\n"

SETTINGS = {
    "program": {
        "label": "arcpost program",
        "description": "Its full path, unless it is on the PATH.",
        "type": "str",
        "default_value": "arcpost",
    },
    "command": {
        "label": "Command",
        "description": "Fit short lines to arcs, or turn arcs into short lines.",
        "type": "enum",
        "options": {"fit": "Fit lines to arcs", "convert": "Convert arcs to lines"},
        "default_value": "fit",
    },
    "tolerance": {
        "label": "Tolerance",
        "description": "The greatest deviation from the sliced path.",
        "unit": "mm",
        "type": "float",
        "default_value": 0.025,
        "minimum_value": "0.001",
    },
    "options": {
        "label": "Further options",
        "description": "As on the command line. For Klipper: --dialect klipper",
        "type": "str",
        "default_value": "",
    },
}


class Arcpost(Script):
    """Cura needs the class to have the file's name."""

    def getSettingDataString(self) -> str:
        return json.dumps(
            {"name": "arcpost", "key": "Arcpost", "metadata": {}, "version": 2, "settings": SETTINGS}
        )

    def execute(self, data: List[str]) -> List[str]:
        # Cura only logs an exception, and would save the file with no word to the user.
        try:
            parts = self._run("".join(_marked(part) for part in data)).split(LAYER_MARK)
        except (OSError, ValueError, RuntimeError) as error:
            Message(f"The G-code was saved unchanged.\n{error}", lifetime=0, title="arcpost").show()
            return data
        return [parts.pop(0) if part.endswith("\n") else "" for part in data[:-1]] + ["".join(parts)]

    def _run(self, program: str) -> str:
        setting = self.getSettingValueByKey
        command = [setting("program"), setting("command"), "-", "--quiet", "--verify"]
        command += ["--tolerance", str(setting("tolerance"))]
        # A backslash is part of a Windows path.
        command += shlex.split(setting("options").replace("\\", "\\\\"))
        result = subprocess.run(
            command,
            input=program.encode(),
            capture_output=True,
            # Cura's own libraries must not stand in for the system's.
            env={name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        said = result.stderr.decode(errors="replace")[:1000]
        if result.returncode != 0:
            raise RuntimeError(said)
        if said:
            Message(said, title="arcpost").show()
        return result.stdout.decode()


def _marked(part: str) -> str:
    """A part that ends within a line goes with the next."""
    return part + LAYER_MARK if part.endswith("\n") else part
