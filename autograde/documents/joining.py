"""A class's sheets as one file for the printer."""

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path

import pikepdf


def join_for_two_sided_printing(files: Iterable[Path], target: Path) -> None:
    """With a blank page wherever the next sheet would start on the back of a leaf."""
    fonts: dict[bytes, pikepdf.Object] = {}
    with pikepdf.new() as whole:
        for file in files:
            with pikepdf.open(file) as single:
                copies = [pikepdf.Page(whole.copy_foreign(page.obj)) for page in single.pages]
            _share_fonts(copies, fonts)
            whole.pages.extend(copies)
            if len(copies) % 2:
                _, _, width, height = copies[0].mediabox
                whole.add_blank_page(page_size=(float(width), float(height)))
        whole.Root.ViewerPreferences = pikepdf.Dictionary(Duplex=pikepdf.Name.DuplexFlipLongEdge)
        with target.open("wb") as opened:
            whole.save(opened)


def _share_fonts(pages: Sequence[pikepdf.Page], known: dict[bytes, pikepdf.Object]) -> None:
    """Most of a sheet from pdflatex is its fonts, and its classmates' are the same."""
    fonts = {
        font.objgen: font for page in pages for _, font in page.resources.get("/Font", {}).items()
    }
    for font in fonts.values():
        descriptor = font.get("/FontDescriptor")
        if descriptor is not None and (own := descriptor.get("/FontFile")) is not None:
            first = known.setdefault(hashlib.sha256(own.read_raw_bytes()).digest(), own)
            if first.objgen != own.objgen:
                descriptor.FontFile = first
                own.write(b"")  # or it stays in memory to the end
