"""Files in the unofficial layout. The positions are typed here, so the product's have a rival."""


def _line(kind, *placed):
    text = kind
    for start, value in zip(placed[::2], placed[1::2], strict=True):
        text = text.ljust(start - 1) + value
    return text


def an_unofficial_work(number="W1", half="005000", whole="010000", duration="00345"):
    none, rest = "000000", (139, "T-900.000.001-1", 159, "Y", 172, "ORI")
    return [
        _line("WRK", 12, number, 26, "Paper Lanterns", 86, "ENPOP", 110, duration, *rest),
        _line("SPU", 12, "0100000000000007BRAMBLE SONGS", 88, "ENE", 92, half + whole + whole),
        _line("SPT", 12, "011I2136", 20, half + whole + whole),
        _line("SWR", 12, "WRITER-FENNEL", 26, "FENNEL", 46, "IDA", 76, "NCA", 79, half + none + none),
        _line("SWT", 12, "WRITER-FENNEL", 26, "1I2136", 32, half + none + none),
        _line("ALT", 12, "LANTERNS", 72, "AT"),
        _line("PER", 12, "THISTLE", 52, "JO"),
        _line("REC", 12, "LANTERNS LIVE", 202, "ZZ1232300001", 214, "A", 215, "00350", 220, "20230105"),
        _line("ORN", 12, "FIL", 16, "DUSK", 161, "2023", 165, "PILOT", 225, "0001"),
    ]  # fmt: skip


def an_unofficial_file(*works):
    body = [
        f"{text[:3]}{n:05d}{m:03d}{text[11:]}"
        for n, lines in enumerate(works or [an_unofficial_work()])
        for m, text in enumerate(lines)
    ]
    count = max(len(works), 1)
    lines = [
        _line("HDRPB512040124BRAMBLE SONGS", 60, "202601051015000020260105ASCII  02.2"),
        "GRHNWR0000102.20",
        *body,
        f"GRT00001{count:05d}{len(body) + 2:08d}",
        f"TRL00001{count:05d}{len(body) + 4:08d}",
    ]
    return "".join(f"{line}\r\n" for line in lines).encode()
