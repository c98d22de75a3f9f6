"""Files that are far larger than they look, made without holding them."""

import io
import struct
import zipfile
import zlib

MIB = 1 << 20
_RELATIONSHIP = '<Relationship Id="{0}" Type="x/{0}" Target="{0}.xml"/>'


def bomb(name, start, block, times, end=b"", *, stated=None):
    """A zip of `start`, `block` over and over, and `end`. It may lie about its size."""

    def packed(data, last=False):
        packer = zlib.compressobj(6, wbits=-15)
        return packer.compress(data) + packer.flush(zlib.Z_FINISH if last else zlib.Z_FULL_FLUSH)

    check, size = zlib.crc32(start), len(start) + len(block) * times + len(end)
    for _ in range(times if size < 512 * MIB else 0):  # A larger one is never read to its end.
        check = zlib.crc32(block, check)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(name, packed(start) + packed(block) * times + packed(end, last=True))
        (member,) = archive.infolist()  # The list at the zip's end is what readers go by.
        member.compress_type, member.CRC = zipfile.ZIP_DEFLATED, zlib.crc32(end, check)
        member.file_size = stated or size
    return out.getvalue()


def crowded_zip(members):
    entry = struct.pack("<4s6H3L5H2L", b"PK\1\2", 20, 20, *[0] * 7, 1, *[0] * 6) + b"a"
    end = struct.pack("<4s4H2LH", b"PK\5\6", 0, 0, 0xFFFF, 0xFFFF, len(entry) * members, 4, 0)
    return b"PK\3\4" + entry * members + end


def _zip(parts, compression):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", compression, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return out.getvalue()


def xlsx(rows, string="", *, sheets=1, compression=zipfile.ZIP_DEFLATED):
    """`rows` is XML, in which `string` is shared string 0."""
    links = "".join(map(_RELATIONSHIP.format, ("worksheet", "sharedStrings")))
    listed = "".join(f'<sheet name="S{n}" id="worksheet"/>' for n in range(sheets))
    parts = {
        "_rels/.rels": f"<r>{_RELATIONSHIP.format('officeDocument')}</r>",
        "_rels/officeDocument.xml.rels": f"<r>{links}</r>",
        "officeDocument.xml": f"<w>{listed}</w>",
        "sharedStrings.xml": f"<sst><si><t>{string}</t></si></sst>",
        "worksheet.xml": f"<sheetData>{rows}</sheetData>",
    }
    return _zip(parts, compression)


def ods(text, *, rows=1, columns=1):
    cell = f'<table-cell number-columns-repeated="{columns}"><p>{text}</p></table-cell>'
    table = f'<table><table-row number-rows-repeated="{rows}">{cell}</table-row></table>'
    return _zip({"content.xml": table}, zipfile.ZIP_DEFLATED)
