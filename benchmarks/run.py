"""Prints every comparison, each as a ratio from this one run, with the hardware.

    python benchmarks/run.py [PART ...] [--peers PYTHON] [--earlier COMMIT]

The peers are installed from PyPI into build/peers, unless --peers names an interpreter that has them. The part
`earlier` installs a commit of this repository into build/ too: release 0.1, unless --earlier names another.
"""

import argparse
import importlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

ROOT = Path(__file__).resolve().parents[1]
PARTS = ("evaluator", "searches", "heuristics", "slopes", "startup", "studies", "profiles", "page", "earlier")
RELEASE = "279b483"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text("utf-8").splitlines() if info.exists() else []
    return next(
        (line.partition(":")[2].strip() for line in lines if line.startswith("model name")), platform.processor()
    )


def environment(name: str, *packages: str) -> str:
    home = ROOT / "build" / name
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(home, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", *packages], check=True)
    return str(python)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--peers", metavar="PYTHON")
    parser.add_argument("--earlier", metavar="COMMIT", default=RELEASE)
    arguments = parser.parse_args()
    parts = arguments.parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown part {unknown.pop()}")
    if {"evaluator", "slopes"} & set(parts):
        os.environ["MSE_OPT_PEERS"] = arguments.peers or environment("peers", "xslope", "geotech-staff-engineer")
    if "earlier" in parts:
        os.environ["MSE_OPT_EARLIER"] = environment(arguments.earlier, f"git+{ROOT.as_uri()}@{arguments.earlier}")
    sys.path.append(str(ROOT / "tests"))
    numpy = importlib.import_module("numpy").__version__
    print(
        f"{processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, NumPy {numpy}"
    )
    for part in parts:
        module = importlib.import_module(part)
        print(f"\n{module.__doc__}", flush=True)
        module.main()


if __name__ == "__main__":
    main()
