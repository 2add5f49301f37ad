"""Formats that we know by sight and do not read, with what to export instead."""

import re
from pathlib import Path

from gaitnb.errors import GaitnbError

MARKERS = "Export joint positions or markers as C3D or TRC."
TABLE = "Export a table as CSV."
TRACKER = "Film the walk, and run a pose tracker on the video."
FORMATS = (  # how the file starts, what it is, and the remedy
    (rb"\s*HIERARCHY\s", "a BVH animation, which holds rotations", MARKERS),
    (rb"Kaydara FBX|; FBX", "an FBX animation", MARKERS),
    (rb"(#[^\n]*\n)*(:version|:FULLY-SPECIFIED)", "an ASF or AMC animation", MARKERS),
    (rb"(?s).*\[Header\]\s+(#[^\n]*\n)*FileType\s+htr", "an HTR animation", MARKERS),
    (rb"(?s)\s*<\?xml.*<mvnx", "an Xsens MVNX file", "Export it from MVN as C3D."),
    (
        rb"\s*<(\?xml|!DOCTYPE|html)",
        "XML or a web page",
        f"{TABLE} If you downloaded it, take the raw file.",
    ),
    (rb"#!DST", "a GCD file", "Export the trial as C3D, or its curves as a table in CSV."),
    (
        rb"(?i)(\t[^\t\n]+\.c3d)+(\t[^\t\n]*)?(\r?\n\t|$)",
        "Visual3D's text export",
        "Export C3D from Visual3D, or keep one row of names above the numbers and save it as CSV.",
    ),
    (rb"version https://git-lfs", "only a Git LFS pointer", "Fetch the file with `git lfs pull`."),
    (rb"MATLAB \d", "a MATLAB file", TABLE),
    (rb"\x89HDF", "an HDF5 file", TABLE),
    (rb"PAR1", "a Parquet file", TABLE),
    (rb"SQLite format", "an SQLite database", TABLE),
    (
        rb"\x80[\x02-\x05]",
        "a Python pickle, which could run code",
        f"{TABLE} Or save an array as .npy.",
    ),
    (rb"0 {7}[ -~]{160}\d\d\.\d\d\.\d\d|\xffBIOSEMI", "an EDF or BDF file", TABLE),
    (rb"MD\xfc\x03", "an Axivity CWA file", "Export it from OMGUI as CSV."),
    (
        rb"(?s).{8}\.FIT",
        "a watch's FIT file",
        "Record raw acceleration with an app such as phyphox.",
    ),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!", "a compressed archive", "Unpack it first."),
    (rb"%PDF", "a PDF", TABLE),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture, and neither text nor a video", TRACKER),
)


def refuse_if_foreign(path: Path, head: bytes) -> None:
    for start, what, remedy in FORMATS:
        if re.match(start, head.removeprefix(b"\xef\xbb\xbf")):
            raise GaitnbError(f"{path} is {what}. gaitnb does not read that. {remedy}")
