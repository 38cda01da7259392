"""Builds Windows driver packages with the real packing programs."""

import struct
import zlib

from support import run, write

INF = """[Version]
Signature="$Windows NT$"
Class=Printer
[Manufacturer]
%Maker%=Models,NTamd64
[Models]
%laser% = LASER.PPD, USBPRINT\\Laser_5100
[models.ntAMD64]
%LASER% = LASER.PPD, \\
   USBPRINT\\Laser_5100, Laser_5100_ID ; not, an, ID
"Laser 5100 PCL" = Pcl, Pcl_ID
[laser.ppd]
CopyFiles=@laser.ppd
DataSection=PSCRIPT_DATA
[PCL]
DataFile=laser.gpd
[Strings]
Maker="Example"
Laser="Laser 5100 PS"
"""
PROGRAM = b"MZ" + bytes(70_000) + b"PK\3\4 MSCF\0\0\0\0 7z\xbc\xaf\x27\x1c" + bytes(500_000)
PACKERS = {"zip": ["zip", "-qr"], "cab": ["gcab", "-cz"], "7z": ["7z", "a", "-t7z"]}


def folder_of(path, files):
    for name, content in files.items():
        write(path / name, content)
    return path


def pack(path, files, kind=None, flags=()):
    """An archive of the kind that its name says."""
    folder = folder_of(path.with_name(path.name + ".files"), files)
    run(*PACKERS[kind or path.suffix[1:]], *flags, path, *files, cwd=folder)
    return path


def szdd(scratch, content):
    run("mscompress", write(scratch / "plain", content))
    return (scratch / "plain_").read_bytes()


def kwaj(content):
    """With the MSZIP method. No program in Debian writes this format."""
    blocks = b""
    for start in range(0, len(content), 32768):
        block = b"CK" + zlib.compress(content[start : start + 32768])[2:-4]
        blocks += struct.pack("<H", len(block)) + block
    return b"KWAJ\x88\xf0\x27\xd1" + struct.pack("<HHHI", 4, 18, 1, len(content)) + blocks + b"\0\0"
