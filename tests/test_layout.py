import re

import pytest

from gaitnb.files import PACKAGE

LAYERS = ["io", "segment", "datasets", "simulate", "models", "evaluation", "viz", "course"]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    code = "".join(path.read_text(encoding="utf-8") for path in (PACKAGE / layer).rglob("*.py"))
    code = re.sub(r">>> .*", "", code)  # an example may use any layer
    imported = set(re.findall(r"(?:from|import) gaitnb(?:\.| import )(\w+)", code))
    assert layer in imported
    assert not imported & set(LAYERS[LAYERS.index(layer) + 1 :])
