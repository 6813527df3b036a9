"""Has outside programs check and draw PDF and SVG files."""

from harness import peer, run

RENDERERS = ["poppler", "MuPDF", "librsvg"]


def silently(*command):
    done = run(*command)
    assert not done.stderr.strip(), f"{command[0]} said: {done.stderr}"
    return done.stdout


def render(renderer, stem, dpi):
    """Draws STEM.pdf or STEM.svg as STEM.png. The renderer must have nothing to say."""
    pdf, svg, png = (f"{stem}.{extension}" for extension in ("pdf", "svg", "png"))
    commands = {
        "poppler": ["pdftoppm", "-r", dpi, "-png", "-singlefile", pdf, stem],
        "MuPDF": ["mutool", "draw", "-q", "-r", dpi, "-o", png, pdf],
        "librsvg": ["rsvg-convert", "-d", dpi, "-p", dpi, "-b", "white", "-o", png, svg],
        "Ghostscript": ["gs", "-q", "-sDEVICE=png16m", f"-r{dpi}", "-o", png, pdf],
    }
    done = run(*commands[renderer])
    # Some builds of MuPDF say this of every file.
    said = (done.stdout + done.stderr).replace("warning: ICC support is not available", "")
    assert not said.strip(), f"{renderer} said: {said}"
    return peer("numpy").asarray(peer("PIL.Image").open(png).convert("L"))


def check_files(stem):
    assert "No syntax or stream encoding errors" in silently("qpdf", "--check", f"{stem}.pdf")
    silently("xmllint", "--noout", f"{stem}.svg")
    for renderer in [*RENDERERS, "Ghostscript"]:
        assert render(renderer, stem, 40).min() < 200, f"{renderer} drew a blank page"
