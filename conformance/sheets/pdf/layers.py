"""Which of a PDF's layers are shown when it is opened (ISO 32000, 8.11)."""

from typing import Any

from conformance.sheets.pdf.streams import entry


class Layers:
    def __init__(self, catalog: Any) -> None:
        self._settings = entry(catalog, "/OCProperties", "/D")
        self._on, self._off = (set(map(id, _listed(entry(self._settings, key)))) for key in ("/ON", "/OFF"))

    def hide(self, owner: Any) -> bool:
        """Whether content is hidden that belongs to this layer or this group of layers, if it has any."""
        if self._settings is None or not isinstance(owner, dict | list):
            return False
        if isinstance(owner, list):  # an expression, such as [/And a b]
            logic, *parts = _listed(owner)
            hidden = list(map(self.hide, parts))
            return not any(hidden) if logic == "/Not" else any(hidden) if logic == "/And" else all(hidden)
        if entry(owner, "/Type") != "/OCMD":
            is_on = id(owner) in self._on or entry(self._settings, "/BaseState") != "/OFF"
            return (
                not is_on or id(owner) in self._off or entry(owner, "/Usage", "/View", "/ViewState") == "/OFF"
            )
        if expression := entry(owner, "/VE"):
            return self.hide(expression)
        policy = entry(owner, "/P") or "/AnyOn"
        met = [self.hide(layer) == policy.endswith("Off") for layer in _listed(entry(owner, "/OCGs"))]
        return bool(met) and not (all(met) if policy.startswith("/All") else any(met))


def _listed(value: Any) -> list[Any]:
    return [each.get_object() for each in value] if isinstance(value, list) else [value] if value else []
