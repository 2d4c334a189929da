#!/usr/bin/python3
"""Opens a generated CT series of 512 x 512 x 600, and has dcm2niix convert the same series.

usage: benchmarks/scan_loading.py [PLASTIFIT_CLI]
Prints the best of five runs of each, with the files in the system's cache.
"""
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pydicom.dataset import Dataset, FileMetaDataset
from pydicom.uid import CTImageStorage, ExplicitVRLittleEndian, generate_uid

SIDE, SLICES, RUNS = 512, 600, 5
VOXEL_MEGABYTES = 2 * SIDE * SIDE * SLICES / 1e6


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def set_tags(image: Dataset, tags: dict[str, object]) -> None:
    for keyword, value in tags.items():
        setattr(image, keyword, value)


def write_series(folder: Path) -> None:
    image = Dataset()
    set_tags(image, {
        "SOPClassUID": CTImageStorage, "Modality": "CT", "SeriesNumber": 1,
        "StudyInstanceUID": generate_uid(), "SeriesInstanceUID": generate_uid(),
        "ImageOrientationPatient": [1, 0, 0, 0, 1, 0], "PixelSpacing": [0.7, 0.7],
        "SliceThickness": 1, "Rows": SIDE, "Columns": SIDE, "SamplesPerPixel": 1,
        "PhotometricInterpretation": "MONOCHROME2", "BitsAllocated": 16, "BitsStored": 12,
        "HighBit": 11, "PixelRepresentation": 0, "RescaleSlope": 1, "RescaleIntercept": -1024})
    image.file_meta = FileMetaDataset()
    image.file_meta.TransferSyntaxUID = ExplicitVRLittleEndian
    image.is_little_endian, image.is_implicit_VR = True, False
    random = np.random.default_rng(1)
    for k in range(SLICES):
        set_tags(image, {"SOPInstanceUID": generate_uid(), "InstanceNumber": k + 1,
                         "ImagePositionPatient": [0, 0, k],
                         "PixelData": random.integers(0, 4096, (SIDE, SIDE), np.uint16).tobytes()})
        image.save_as(folder / f"{k}.dcm", write_like_original=False)


def measure(command: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit(f"{command[0]} failed")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime,
                usage.ru_maxrss * 1024 / 1e6)


def main() -> None:
    built = Path(__file__).resolve().parent.parent / "build/src/app/cli/plastifit-cli"
    cli = sys.argv[1] if len(sys.argv) > 1 else str(built)
    if shutil.which("dcm2niix") is None:
        sys.exit("This benchmark needs Debian's dcm2niix package.")

    with tempfile.TemporaryDirectory() as series, tempfile.TemporaryDirectory() as out:
        write_series(Path(series))
        commands = {"plastifit": [cli, "info", series],
                    "dcm2niix": ["dcm2niix", "-z", "n", "-w", "1", "-o", out, series]}
        runs = [[measure(command) for command in commands.values()] for _ in range(RUNS)]

    ours, theirs = (Cost(*np.min(costs, axis=0)) for costs in zip(*runs))
    for name, cost in zip(commands, (ours, theirs)):
        print(f"{name:10} {cost.seconds:.2f} s, {cost.cpu_seconds:.2f} s of CPU, "
              f"{cost.megabytes:.0f} MB ({cost.megabytes / VOXEL_MEGABYTES:.2f} of the voxels)")
    print(f"ratio      {ours.seconds / theirs.seconds:.2f} in time, "
          f"{ours.cpu_seconds / theirs.cpu_seconds:.2f} in CPU")


if __name__ == "__main__":
    main()
