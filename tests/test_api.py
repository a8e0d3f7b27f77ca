import dataclasses
import inspect

import pytest
from reference import case

import mse_opt

# Programs rely on these. A later release may add to them, but never take away.
SIGNATURES = {
    "load": "path changes",
    "build": "document folder file",
    "check": "wall",
    "optimize": "wall out progress",
    "evaluate": "wall layouts tier detail",
    "Layouts": "length depth product spacing coverage",
    "heuristic_search": "wall method objective constraints evaluations seed",
    "trade_off": "wall against margins",
    "run_study": "study out jobs scheduler progress",
    "read_results": "folder",
    "design_profile": "wall out jobs progress",
}


@pytest.mark.parametrize(("name", "parameters"), SIGNATURES.items())
def test_signatures(name, parameters):
    assert " ".join(inspect.signature(getattr(mse_opt, name)).parameters).startswith(parameters)


def test_every_exported_name_loads():
    assert all(getattr(mse_opt, name) for name in mse_opt.__all__)
    assert not hasattr(mse_opt, "optimise")


def test_a_result_is_frozen_and_shows_itself(tmp_path):
    result = mse_opt.optimize(case("search-geogrid"))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.checks = ()
    assert len(result.to_frame()) == len(result.checks)
    assert "PASSES" in repr(result)
    assert "<svg" in result._repr_html_() or "<img" in result._repr_html_()
    result.report(tmp_path / "wall.md")
    assert "uniform" in (tmp_path / "wall.md").read_text(encoding="utf-8")


def test_a_step_of_embedment_has_a_limit():
    with pytest.raises(mse_opt.InputError, match=r"explore\.embedment\.step.*limit"):
        mse_opt.optimize(case("search-geogrid", {"explore.embedment": {"max": "4 ft", "step": "0.0001 in"}}))


def test_a_path_in_place_of_a_wall_is_refused():
    with pytest.raises(mse_opt.InputError, match=r"mse_opt\.load"):
        mse_opt.check("wall.toml")
