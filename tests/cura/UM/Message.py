"""Stands in for the message box of Cura's framework."""

from typing import List

shown: List[str] = []


class Message:
    def __init__(self, text: str = "", lifetime: int = 30, title: str = "") -> None:
        self._text = text

    def show(self) -> None:
        shown.append(self._text)
