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


def _data_block(data, unpacked_size):
    sizes = struct.pack("<HH", len(data), unpacked_size)
    whole = len(data) // 4 * 4
    checksum = int.from_bytes(data[whole:], "big") ^ int.from_bytes(sizes, "little")
    for (word,) in struct.iter_unpack("<I", data[:whole]):
        checksum ^= word
    return struct.pack("<I", checksum) + sizes + data


def _cabinet(folders, files, flags=0, number=0, neighbour=b""):
    """A folder is a list of blocks, and a file its name, size, offset and folder."""
    entries = b"".join(
        struct.pack("<IIHHHH", *rest, 33, 0, 0) + name.encode() + b"\0" for name, *rest in files
    )
    files_at = 36 + len(neighbour) + 8 * len(folders)
    headers, data = b"", b""
    for blocks in folders:
        headers += struct.pack("<IHH", files_at + len(entries) + len(data), len(blocks), 0)
        data += b"".join(blocks)
    size = files_at + len(entries) + len(data)
    header = struct.pack(
        "<4sIIIIIBBHHHHH", b"MSCF", 0, size, 0, files_at, 0, 3, 1, len(folders), len(files), flags, 7, number
    )
    return header + neighbour + headers + entries + data


def _blocks(data):
    return [
        _data_block(part, len(part)) for part in (data[at : at + 32768] for at in range(0, len(data), 32768))
    ]


def cabinet(folders):
    """With each dictionary of files as a folder of its own, which gcab cannot write."""
    files = []
    for index, folder in enumerate(folders):
        sizes = [len(content) for content in folder.values()]
        files += [(name, sizes[n], sum(sizes[:n]), index) for n, name in enumerate(folder)]
    return _cabinet([_blocks(b"".join(folder.values())) for folder in folders], files)


def three_cabinets(name, content, *, stray_folder=False):
    """The file runs through the whole of 1.cab, which therefore cannot have a second folder."""
    parts = [content[:100], content[100:200], content[200:]]
    middle = [[_data_block(parts[1], 0)], *[_blocks(b"x")] * stray_folder]

    def files(continued):
        return [(name, len(content), 0, continued)]

    return {
        "0.cab": _cabinet([[_data_block(parts[0], 0)]], files(0xFFFE), 2, 0, b"1.cab\0disk\0"),
        "1.cab": _cabinet(middle, files(0xFFFF), 3, 1, b"0.cab\0disk\0" + b"2.cab\0disk\0"),
        "2.cab": _cabinet([[_data_block(parts[2], len(content))]], files(0xFFFD), 1, 2, b"1.cab\0disk\0"),
    }


def unfinished_cabinet(files):
    """Its one block goes on in 2.cab, and so does the next."""
    sizes = [len(content) for content in files.values()]
    entries = [(name, sizes[n], sum(sizes[:n]), 0xFFFE) for n, name in enumerate(files)]
    blocks = [_data_block(b"".join(files.values())[:100], 0), _data_block(b"", 0)]
    return _cabinet([blocks], entries, 2, 0, b"2.cab\0disk\0")


def split_cabinets(name, content):
    """1.cab and 2.cab, which part the file's second block between them."""
    first = [*_blocks(content[:32768]), _data_block(content[32768:40000], 0)]
    second = [_data_block(content[40000:65536], 32768), *_blocks(content[65536:])]
    return (
        _cabinet([first], [(name, len(content), 0, 0xFFFE)], 2, 0, b"2.cab\0disk\0"),
        _cabinet([second], [(name, len(content), 0, 0xFFFD)], 1, 1, b"1.cab\0disk\0"),
    )
