"""The server: who may ask, what a request can reach, and its jobs."""

import io
import json
import os
import signal
import socket
import sys
import zipfile

import psutil
import pytest
from reference import ROOT
from serving import serving

import mse_opt
from mse_opt.web import page_limits
from mse_opt.web.downloads import OFFERS

GRADES = b"station [ft],top [ft],bottom [ft]\n0,104,100\n20,105,100\n"
CATALOG = b"name,kind,long_term_strength [lb/ft]\nSecret,geogrid,4000\n"


def changed(server, wall, changes):
    return wall | {"text": server.ask("edit", {"text": wall["text"], "changes": list(changes.items())})["text"]}


def told(answer):
    assert answer["state"] == "refused"
    return " ".join(f"{each['file']} {each['place']} {each['message']}" for each in answer["problems"])


def test_it_listens_on_loopback_alone(server):
    listening = [each.laddr for each in psutil.Process(server.process.pid).net_connections() if each.status == "LISTEN"]
    assert set(listening) <= {("127.0.0.1", server.port)} and server.host == "127.0.0.1" and len(server.token) >= 32


@pytest.mark.parametrize("path", ["/", "/?token=", "/?token=%C3%A9", "/opening", "//opening", "/x/page/start.js"])
def test_nothing_answers_without_the_token(server, path):
    status, _, body = server.request(path)
    assert status == 403 and server.token.encode() not in body


def test_only_its_own_page_may_ask(server):
    path, own = f"/{server.token}/opening", f"localhost:{server.port}"
    refused = [{"Host": f"rebound.example:{server.port}"}, {"Host": "127.0.0.1"}, {"Origin": "null"}]
    refused += [{"Origin": "http://other.example"}, {"Origin": f"http://127.0.0.1:{server.port + 1}"}]
    assert [server.request(path, None, each)[0] for each in refused] == [403] * 5
    status, headers, _ = server.request(path, None, {"Host": own, "Origin": f"http://{own}"})
    assert status == 200 and "script-src 'self';" in headers["Content-Security-Policy"]
    assert server.request(f"/{server.token}/page/..%2Froutes.py")[0] == 404


@pytest.mark.parametrize("lead", ["", "../" * 12, "..\\" * 12])
def test_no_request_reaches_a_file_on_the_disk(server, wall, tmp_path, lead):
    """Each file is sound, so only the seal can refuse it."""
    for name, data in {"products.csv": CATALOG, "grades.csv": GRADES, "basis.toml": b'extends = "fhwa-2009"'}.items():
        (tmp_path / name).write_bytes(data)
    catalog, grades, basis = (f"{lead}{tmp_path / name}" for name in ("products.csv", "grades.csv", "basis.toml"))
    chain = {"files": server.upload("ours.toml", f"extends = '{basis}'".encode())}
    asked = [
        ("design", changed(server, wall, {"catalogs": catalog})),
        ("design", changed(server, wall, {"basis": basis})),
        ("design", changed(server, wall, {"basis": "ours.toml"}) | chain),
        ("whole", changed(server, wall, {"profile.file": grades})),
        ("study", wall | {"vary": {"basis": f"fhwa-2009, {basis}"}}),
        ("comparison", wall | {"bases": ["fhwa-2009"], "options": [f"catalogs=['{catalog}']"]}),
    ]
    for kind, each in asked:
        assert "not among this page's files" in told(server.run(kind, each)), each
    assert "from the list" in told(server.run("comparison", wall | {"bases": [basis]}))


@pytest.mark.parametrize("name", ["../wall.toml", "..", "a\\b.csv", "C:x.csv", "nul.csv", "", "a\n.csv", "x" * 300])
def test_a_name_is_never_a_path(server, wall, name):
    handle = server.upload("a.csv", CATALOG)["a.csv"]
    for asked in (wall | {"name": name}, wall | {"files": {name: handle}}):
        assert "not a plain name" in told(server.run("design", asked))
    assert "no longer held" in told(server.run("design", wall | {"files": {"a.csv": "../a.csv"}}))


def test_limits_and_malformed_requests(server, wall):
    assert "limit of 3 MB" in told(server.ask("edit", b" " * (page_limits.REQUEST_BYTES + 1)))
    for body in (b"{", b"[]", b"[" * 100_000, b'{"text": "\\ud800"}', b'{"text": "", "changes": [[1, 2]]}'):
        assert "not one that this page makes" in told(server.ask("edit", body))
    assert "thousands of digits" in told(server.ask("edit", {"text": "a = 0x" + "f" * 5000}))
    many = wall | {"vary": {"wall.height": "5 ft to 30 ft by 1 ft", "loads.traffic": "0 psf to 300 psf by 10 psf"}}
    assert "806 cases" in told(server.run("study", many))
    assert "no longer kept" in told(server.run("working", {"result": "../x", "check": "sliding"}))


def test_a_superseded_search_is_cancelled(server, wall):
    """The first would try tiers for minutes."""
    slow = {"explore.tiers": "2, 3", "explore.width": "30 ft", "explore.trials": "10000", "catalogs": "geogrids"}
    first = server.ask("start/design", changed(server, wall, slow))
    while not server.ask(f"job/{first['handle']}")["done"]:
        pass
    assert server.run("design", wall)["passes"]
    assert server.ending(first)["state"] == "stopped"


def test_long_jobs_wait_their_turn_and_stop(server, wall):
    long = wall | {"vary": {"wall.height": "10 ft to 29 ft by 1 ft", "loads.traffic": "0 psf to 190 psf by 10 psf"}}
    started = [server.ask("start/study", long) for _ in range(page_limits.WAITING_JOBS)]
    assert "are waiting" in told(server.ask("start/study", long))
    assert server.run("design", wall)["passes"]
    for each in reversed(started):
        server.ask(f"stop/{each['handle']}", {})
    assert {server.ending(each)["state"] for each in started} == {"stopped"}
    assert server.run("comparison", wall | {"bases": ["fhwa-2001"]})["state"] == "done"


def test_every_offer_is_a_file_of_the_command_line(server, wall, tmp_path):
    wall = changed(server, wall, {"wall.height": "8 ft", "basis": "cdot-b504", "profile.file": "../survey/G.csv"})
    wall |= {"files": server.upload("g.csv", GRADES), "vary": {"wall.height": "6 ft, 8 ft"}, "bases": ["fhwa-2009"]}
    made = {}
    for kind, offers in OFFERS.items():
        result = server.run(kind, wall)
        assert "mse-opt-" not in json.dumps(result)
        for name, offer in offers.items():
            for suffix in {offer.suffixes[0], offer.suffixes[-1]}:
                made[name, suffix] = server.download(result, name, suffix)
    assert all(data.startswith(b"%PDF") for (_, suffix), data in made.items() if suffix == ".pdf")
    (tmp_path / "design.toml").write_bytes(made["design", ".toml"])
    again = mse_opt.check(mse_opt.load(tmp_path / "design.toml"))
    assert again.passes and again.to_dict()["cost"] == json.loads(made["calculation", ".json"])["cost"]
    zipfile.ZipFile(io.BytesIO(made["study", ".zip"])).extractall(tmp_path)
    assert mse_opt.read_results(tmp_path / "results").designs["wall.height"].tolist() == [6, 8]
    assert "segments.parquet" in zipfile.ZipFile(io.BytesIO(made["sections", ".zip"])).namelist()


@pytest.mark.parametrize("name", ["gec11-e5", "penndot-3", "penndot-5"])
def test_every_check_has_a_calculation(server, name):
    wall = {"name": "wall.toml", "text": (ROOT / "studies" / f"{name}.toml").read_text(encoding="utf-8")}
    result = server.run("design", wall)
    assert (
        result["checked"] and result["passes"] == mse_opt.check(mse_opt.load(ROOT / "studies" / f"{name}.toml")).passes
    )
    for margin in result["margins"]:
        assert "<table" in server.run("working", {"result": result["handle"], "check": margin["check"]})["html"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_it_opens_a_wall_with_its_files_and_leaves_nothing_behind(tmp_path):
    for folder in ("data", "walls", "temporary"):
        (tmp_path / folder).mkdir()
    (tmp_path / "data/products.csv").write_bytes(CATALOG)
    (tmp_path / "data/agency.toml").write_text('extends = "state.toml"')
    (tmp_path / "data/state.toml").write_text('extends = "fhwa-2009"\nleast_length = "17 ft"')
    text = (ROOT / "mse_opt/cli/starters/block.toml").read_text(encoding="utf-8")
    text = text.replace('["gec11-e1"]', '["../data/products.csv"]').replace('"fhwa-2009"', '"../data/agency.toml"')
    (tmp_path / "walls/ours.toml").write_text(text, encoding="utf-8")
    with serving(tmp_path / "walls/ours.toml", env=os.environ | {"TMPDIR": str(tmp_path / "temporary")}) as server:
        assert (
            "17 ft long" in (brief := server.run("design", server.ask("opening")["wall"])["brief"])
            and "Secret" in brief
        )
        children = psutil.Process(server.process.pid).children(recursive=True)
        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait() == 0
    alive = psutil.wait_procs(children, timeout=30)[1]
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in alive) and not list((tmp_path / "temporary").iterdir())


def test_a_busy_port_or_a_missing_wall_is_bad_input(command, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        run = command("serve", "--no-browser", "--port", busy.getsockname()[1])
    assert (run.status, run.out) == (2, "") and "--port" in run.err
    assert "no such file" in command("serve", "--no-browser", tmp_path / "none.toml").err
