import html
import json
import os
import re
import shutil
import subprocess

import psutil
import pytest
from sympy import Eq, Function, symbols

import symstab
from symstab import Claim, LimitError, Model, SpecError
from symstab.files import bundled_specs
from symstab.formats.specs.loading import Spec
from symstab.reporting.backends.latex import as_latex
from symstab.reporting.backends.pdflatex import compile_pdf
from symstab.reporting.document import Entry, Math, Proposition

x, y, r, h, a = symbols("x y r h a")
logistic = Model("Logistic growth", {x: r * x - h * x - a * x**2}, values={r: 2, h: 1, a: 4})
E = logistic.equilibrium("E_1", x)
CLAIMS = [
    Claim("right", E.exists, iff=[r > h]),
    Claim("wrong & <bad>", E.exists, given=[r > a], note="50% of β_1"),
]
PAPERS = [
    "aljaf_same_disease",
    "majeed_ali_2017",
    "mustafa_amin_2019",
    "naji_aljaf_2011",
    "wuhaib_yaseen_2020",
]


def write(folder, sections="summary equilibria claims", **options):
    return symstab.report(logistic, CLAIMS, output=folder, sections=sections, jobs=1, **options)


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled_specs())
def test_the_report_of_a_bundled_model_compiles_cleanly(name, tmp_path, pdflatex, text_of):
    claims = symstab.load(name).claims[:: 3 if name in PAPERS else 1]  # all of them would take minutes
    # Nothing below needs a claim or a global result to be finished, so a paper's may stop anywhere.
    timeout = 0.5 if name in PAPERS else 600
    written = symstab.report(name, claims, output=tmp_path, pdf=True, html=True, timeout=timeout)
    assert written.warnings == ()
    assert "<code>\\" not in (tmp_path / f"{name}.html").read_text(encoding="utf-8")
    text = text_of(written.files[-1].read_bytes())
    assert not written.document.overflow
    labels = re.findall(r"(?:\\label|symstabentry\})\{(.+?)\}", written.files[0].read_text())
    assert all(labels.count(written.results.label("claim", c.id)) == 1 for c in claims)
    if name == "majeed_ali_2017":
        assert re.search(r"E6 \(0\.688\d, 0\.164\d, 0\.174\d, 0\.491\d\) [^a-z]*i[^a-z]* stable", text)


def test_the_pdf_shows_the_conditions_the_numbers_and_the_verdicts(tmp_path, pdflatex, text_of):
    text = text_of(
        write(tmp_path, "summary equilibria numbers claims", pdf=True).files[-1].read_bytes()
    ).replace(" ", "")
    for expected in (
        "existsifandonlyifr>h",
        "(0.25)−1stable",
        "Ofthe2claims,1holdsand1fails.",
        "refutedwrong&<bad>",
        "FindingTake",
    ):
        assert expected in text


def test_coordinates_stand_in_the_order_of_the_states_whatever_the_order_of_solving(tmp_path):
    model = Model("chain", {x: x * (r - a * y), y: y * (h * x - 1), "z": "x + y - z"})
    model.equilibrium("P", x, y, "z")
    blocks = symstab.report(model, output=tmp_path, sections="equilibria").document.blocks
    (interior,) = (block for block in blocks if isinstance(block, Proposition) and block.label.endswith(":P"))
    assert Math("P = (x^{*}, y^{*}, z^{*})") in interior.statement


def test_the_same_input_gives_the_same_bytes(tmp_path, pdflatex):
    first, second = (write(tmp_path / folder, pdf=True, html=True).files for folder in "ab")
    assert [path.suffix for path in first] == [".tex", ".html", ".pdf"]
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]
    assert b"CreationDate" not in first[-1].read_bytes()


def test_a_foreign_file_stops_the_report_before_anything_is_written(tmp_path):
    (mine := tmp_path / "logistic_growth.html").write_text("mine")
    with pytest.raises(SpecError, match="--force"):
        write(tmp_path, html=True)
    assert list(tmp_path.iterdir()) == [mine] and mine.read_text() == "mine"
    write(tmp_path, html=True, force=True)
    assert write(tmp_path, html=True).files[1].read_text(encoding="utf-8").startswith("<!doctype html>")


@pytest.mark.parametrize("sections", ["summary", "claims"])
def test_chosen_sections_refer_to_nothing_that_is_left_out(tmp_path, sections):
    written = write(tmp_path, sections)
    tex = written.files[0].read_text()
    assert set(re.findall(r"\\(?:ref|symstablink)\{([^#}]+)\}", tex)) <= set(
        re.findall(r"(?:\\label|symstabentry\})\{(.+?)\}", tex)
    )
    assert any(isinstance(block, Entry) for block in written.document.blocks) == (sections == "claims")


@pytest.mark.parametrize(
    "preamble", ["", r"\usepackage{amsthm,xcolor,hyperref}\newtheorem{proposition}{Proposition}"]
)
def test_a_fragment_compiles_inside_a_paper_that_cites_its_labels(tmp_path, pdflatex, preamble):
    fragment = write(tmp_path, fragment=True).files[0].read_text()
    packages = "".join(re.findall(r"^%\s+(\\usepackage.*)", fragment, re.MULTILINE))
    body = r"By Proposition~\ref{logistic_growth:equilibrium:E_1}: \input{part}"
    paper = rf"\documentclass[12pt]{{article}}{packages}{preamble}\begin{{document}}{body}\end{{document}}"
    assert (
        compile_pdf(
            paper.replace("[T1]{fontenc}", "[T1]{fontenc}\\usepackage{lmodern}"),
            {"part.tex": fragment.encode()},
        ).faults
        == []
    )


def test_a_template_of_ones_own_replaces_the_bundled_one_and_is_escaped_too(tmp_path):
    template = tmp_path / "report.tex.j2"
    template.write_text(
        "<% for block in document.blocks if block.id is defined %><< block.id >>;<% endfor %>"
    )
    tex = write(tmp_path / "out", "claims", template=tmp_path, proofs=True).files[0].read_text()
    assert tex.startswith(r"wrong \& \textless{}bad\textgreater{};right;")
    template.write_text("\n<% for %>")
    with pytest.raises(SpecError, match=r"report\.tex\.j2:2"):
        write(tmp_path / "out", "claims", template=tmp_path)


def test_a_part_that_a_limit_costs_is_named_and_the_rest_is_kept(tmp_path, monkeypatch):
    def stopped(*args, **kwargs):
        raise LimitError("the time limit was reached")

    monkeypatch.setattr("symstab.reporting.gathering.derive", stopped)
    written = write(tmp_path, "equilibria claims")
    assert written.warnings == ("The derivation could not be computed: the time limit was reached.",)
    assert (
        written.warnings[0] in written.files[0].read_text() and "claim:right}" in written.files[0].read_text()
    )


def test_a_condition_is_written_with_r0_only_where_it_is_the_same(tmp_path):
    sis = Model("SIS", {"S": "A - b*S*I - d*S + g*I", "I": "b*S*I - (d + g)*I", "P": "P*(c*S - 1 - P)"})
    sis.equilibrium("free", "S"), sis.equilibrium("endemic", "S", "I"), sis.equilibrium("fed", "S", "P")
    blocks = symstab.report(sis, output=tmp_path, sections="equilibria", jobs=1).document.blocks
    stated = {b.label: as_latex(b.statement) for b in blocks if isinstance(b, Proposition)}
    existence = {
        name: stated[f"sis:equilibrium:{name}"].partition("exists")[2] for name in ("endemic", "fed")
    }
    assert existence["endemic"].startswith(r" if and only if $\mathcal{R}_{0} > 1$")
    assert r"\mathcal{R}_{0}" not in existence["fed"].partition("stable")[0]
    assert r"$\mathcal{R}_{0} < 1$" in stated["sis:equilibrium:free"]


PROBE = """<script>
const fraction = [...document.querySelector("mfrac").children].map(part => part.getBoundingClientRect());
document.title = JSON.stringify({
  stacked: fraction[0].bottom <= fraction[1].top,
  fetched: performance.getEntriesByType("resource").length,
  scripts: document.scripts.length,
  scrolls: document.documentElement.scrollWidth > innerWidth,
  broken: [...document.links].filter(link => !document.getElementById(link.hash.slice(1))).length,
  figure: document.querySelector("figure svg").getBoundingClientRect().height > 100,
  ids: [...document.querySelectorAll(".entry strong")].map(id => id.textContent),
});
</script>"""


def test_a_browser_sets_the_page_offline_and_takes_names_as_text(tmp_path):
    browser = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not browser:
        pytest.skip("no Chromium is installed")
    if hasattr(psutil, "RLIMIT_AS") and psutil.Process().rlimit(psutil.RLIMIT_AS)[0] != psutil.RLIM_INFINITY:
        pytest.skip("Chromium cannot start under `ulimit -v`")
    claims = (Claim("<script>document.body.remove()</script>", E.stable, note="</dd><b>"), CLAIMS[1])
    figure = symstab.TimeSeries("<i>Growth</i>", start=[0.1], until=5)
    spec = Spec("page", tmp_path, logistic, claims, (figure,))
    page = symstab.report(spec, output=tmp_path, html=True, proofs=True, jobs=1).files[1]
    page.write_text(page.read_text(encoding="utf-8") + PROBE, encoding="utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    assert json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1])) == {
        "stacked": True,
        "fetched": 0,
        "scripts": 1,
        "scrolls": False,
        "broken": 0,
        "figure": True,
        "ids": [claim.id for claim in reversed(claims)],
    }


def test_a_spec_with_odd_names_and_states_as_functions_compiles(tmp_path, pdflatex, text_of):
    t, k = symbols("t k%")
    u = Function("größe_猫")(t)
    rate = k * u * (1 - u) - u / (1 + u) + u**2 / (2 + u) ** 2
    odd = Model("50% <b> & \\ #", [Eq(u.diff(t), rate)], source="O'Neil_2 & Müller")
    claims = [
        Claim("]", odd.equilibrium("E^+ & co", u).stable, where="\\ref{x}", note="a\n\nb"),
        Claim("t", True),
    ]
    written = symstab.report(
        odd, claims, output=tmp_path, pdf=True, sections="summary equilibria claims", timeout=600
    )
    assert written.warnings == () and "Source: O’Neil_2 & Müller" in text_of(written.files[-1].read_bytes())
