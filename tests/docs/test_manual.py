"""The manual's commands and Python examples run, in the order of each page, and print what the guides quote."""

import importlib.util
import re
import shlex
import shutil
import tomllib

import pytest
from reference import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
GUIDES = ("first-wall.md", "standard-plan-guide.md", "study-guide.md")


def blocks(page, languages="sh|python|toml"):
    return re.findall(rf"^```({languages})\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def lines(text):
    """Without their spacing, and without the dots that stand for lines left out."""
    return {" ".join(line.split()) for line in text.splitlines()} - {"", "..."}


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, command, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "studies", tmp_path / "studies")
    monkeypatch.chdir(tmp_path)
    names, printed = {}, ""
    for language, text in blocks(page):
        if language == "python":
            exec(text, names)
            printed += capsys.readouterr().out
        elif language == "toml":
            assert tomllib.loads(text)
            if file := re.match(r"# (\S+\.toml)\n", text):
                (tmp_path / file[1]).write_text(text, encoding="utf-8")
        else:
            for arguments, target in re.findall(
                r"(?:^|&& \.venv/bin/)mse-opt ([^>\n]*)(?:> (\S+))?", text, re.MULTILINE
            ):
                run = command(*shlex.split(arguments))
                assert run.status == 0, f"{arguments}\n{run.out}{run.err}"
                printed += run.out
                if target:
                    (tmp_path / target).write_text(run.out, encoding="utf-8")
    if page.name in GUIDES:
        quoted = lines("".join(text for _, text in blocks(page, "text")))
        assert quoted
        assert quoted - lines(printed) == set()
        for figure in re.findall(r"\]\((\S+\.svg)\)", page.read_text(encoding="utf-8")):
            assert (tmp_path / figure).exists(), f"No command of the guide draws {figure}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], anchor


def test_the_validation_page_is_current():
    spec = importlib.util.spec_from_file_location("validation", ROOT / "docs" / "validation.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    assert module.PAGE.read_text(encoding="utf-8") == module.page()


def test_ci_runs_the_readmes_test_command():
    (line,) = [text.strip() for _, text in blocks(ROOT / "README.md") if "pytest" in text]
    assert line in (ROOT / ".ci" / "run").read_text(encoding="utf-8")


def test_the_readmes_commands_are_the_same_in_powershell_and_in_the_workflow():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    workflow = (ROOT / ".github" / "workflows" / "tests.yml").read_text(encoding="utf-8")
    shell, powershell = (re.findall(rf"^```{kind}\n(.*)", readme, re.MULTILINE) for kind in ("sh", "powershell"))
    for line, twin in zip(shell, powershell, strict=True):
        steps = re.sub(r"(\S+)/bin/", r".\\\1\\Scripts\\", line.replace("python3", "py")).split(" && ")
        assert twin == "; if ($?) { ".join(steps) + " }" * (len(steps) - 1)
    assert [line in workflow for line in (shell[0], *powershell)] == [True] * 3


@pytest.mark.parametrize("page", [ROOT / "CONTRIBUTING.md", ROOT / "docs" / "architecture.md"], ids=lambda p: p.name)
def test_the_files_that_a_page_names_exist(page):
    for name in re.findall(r"`(?:\w+ )?([\w./]+/[\w.]*)[` ]", page.read_text(encoding="utf-8")):
        assert (ROOT / name).exists() or any((ROOT / "mse_opt").rglob(name.rstrip("/"))), name
