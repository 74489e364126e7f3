"""Stands in for the base class of Cura's post-processing scripts."""

import json
from typing import Any, Dict, List


class Script:
    def __init__(self) -> None:
        settings = self.getSettingData()["settings"]
        self.values = {key: setting["default_value"] for key, setting in settings.items()}

    def getSettingData(self) -> Dict[str, Any]:
        return dict(json.loads(self.getSettingDataString()))

    def getSettingDataString(self) -> str:
        raise NotImplementedError

    def getSettingValueByKey(self, key: str) -> Any:
        return self.values[key]

    def execute(self, data: List[str]) -> List[str]:
        raise NotImplementedError
