"""Decode text files as people's programs save them."""

import codecs

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or a legacy code page, with every line ending made a newline."""
    return data.decode(_encoding(data), errors="replace").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    as_utf8 = data.decode("utf-8", errors="replace")
    damaged = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    accented = len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore"))
    return (
        "utf-8" if damaged <= accented / 4 else _legacy_code_page(data[:200_000])
    )  # a stray byte is no code page


def _legacy_code_page(data: bytes) -> str:
    # A few accented letters among plain ones are too little for a detector, and nearly always cp1252.
    if not any(min(data[i : i + 3]) > 127 for i in range(len(data) - 2)):
        return "cp1252"
    import charset_normalizer

    candidates = ["cp1252", "cp1251", "cp1253", "cp932", "gb18030", "cp949"]
    best = charset_normalizer.from_bytes(data, cp_isolation=candidates).best()
    return best.encoding if best else "cp1252"
