"""Run the examples in the manual, page by page, in an empty folder.

A `python` block runs, or is saved if its first line is `# name.py`; so is a `latex` block with
`% name.tex`. In a `console` block each line that starts with `$ ` runs, and each line after it must
appear in the output; `...` stands for anything.
"""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|latex|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


def shell(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    result = subprocess.run(
        command,
        shell=True,
        cwd=folder,
        env=os.environ | {"PATH": path},
        text=True,
        encoding="utf-8",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    assert "Traceback" not in result.stdout, result.stdout
    return result


def run_python(script, folder):
    (folder / "_page.py").write_text(script, encoding="utf-8")
    result = shell(f'"{sys.executable}" _page.py', folder)
    assert result.returncode == 0, result.stdout


def run_console(block, folder):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        if ("--pdf" in command and not shutil.which("pdflatex")) or (
            ".xml" in command and not find_spec("libsbml")
        ):
            pytest.skip(f"`{command}` needs a program that is not installed")
        result = shell(command, folder)
        assert result.returncode in (0, 1) or shown, f"{command}\n{result.stdout}"
        for piece in filter(None, map(squeezed, re.split(r"\n|\.\.\.", shown))):
            assert piece in squeezed(result.stdout), f"{command}\n{result.stdout}"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the examples are written for a POSIX shell")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text(encoding="utf-8"))], ids=lambda p: p.name
)
def test_the_examples_of_a_page_do_what_it_shows(page, tmp_path):
    script, ran = "", ""
    for language, block in [*BLOCK.findall(page.read_text(encoding="utf-8")), ("console", "")]:
        if language == "console":
            if script != ran:  # the commands may need a file that the Python before them wrote
                run_python(ran := script, tmp_path)
            run_console(block, tmp_path)
        elif named := re.match(r"[#%] (\S+\.\w+)\n", block):
            (tmp_path / named[1]).write_text(block, encoding="utf-8")
        elif language == "python":
            script += block


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_of_a_page_leads_to_a_file(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
