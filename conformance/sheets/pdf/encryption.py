"""Opening a PDF that is encrypted only to forbid changes, and so has the empty password (ISO 32000, 7.6).

pypdf undoes RC4 by itself. For AES it needs a compiled library, which a browser and some computers lack.
"""

import hashlib
import io
from typing import Any

import pypdf
from pypdf.generic import (
    ByteStringObject,
    IndirectObject,
    StreamObject,
    TextStringObject,
    create_string_object,
)

from conformance.sheets.cells import SheetError
from conformance.sheets.pdf import aes
from conformance.sheets.pdf.streams import entry

_NEEDS_PASSWORD = "the PDF is encrypted, and needs a password. Open it, and print it to a new PDF"
_PADDING = bytes.fromhex("28BF4E5E4E758A4164004E56FFFA01082E2E00B6D0683E802F0CA9FE6453697A")
_ZEROS = bytes(16)


def unlocked(content: bytes) -> pypdf.PdfReader:
    """A reader of the file, whether it is encrypted or not."""
    reader = _AesReader(io.BytesIO(content))
    settings = entry(reader.trailer, "/Encrypt")
    if not isinstance(settings, dict):
        return reader
    if entry(settings, "/Filter") != "/Standard":
        raise SheetError(_NEEDS_PASSWORD)
    method = entry(settings, "/CF", entry(settings, "/StmF"), "/CFM")
    if method == "/AESV3":
        reader.key = _long_key(settings)
        return reader
    ordinary = pypdf.PdfReader(io.BytesIO(content))
    if not ordinary.decrypt(""):
        raise SheetError(_NEEDS_PASSWORD)
    if method != "/AESV2":
        return ordinary
    reader.key = _short_key(settings, entry(reader.trailer, "/ID"))
    return reader


def _short_key(settings: Any, names: Any) -> bytes:
    """The file's key under AES-128."""
    key: bytes = (
        _PADDING + settings["/O"].original_bytes[:32] + (settings["/P"] % 2**32).to_bytes(4, "little")
    )
    key += names[0].get_object().original_bytes if names else b""
    if entry(settings, "/EncryptMetadata") == False:  # noqa: E712 - pypdf's booleans are not Python's
        key += b"\xff" * 4
    for _ in range(51):
        key = hashlib.md5(key, usedforsecurity=False).digest()
    return key


def _long_key(settings: Any) -> bytes:
    """The file's key under AES-256."""
    digest = hashlib.sha256(settings["/U"].original_bytes[40:48]).digest()
    rounds = 0
    while settings["/R"] >= 6:
        scrambled = aes.encrypt(digest[:16], digest[16:32], digest * 64)
        digest = hashlib.new(("sha256", "sha384", "sha512")[sum(scrambled[:16]) % 3], scrambled).digest()
        rounds += 1
        if rounds >= max(64, scrambled[-1] + 32):
            break
    key = aes.decrypt(digest[:32], _ZEROS, settings["/UE"].original_bytes[:32])
    if aes.decrypt(key, _ZEROS, settings["/Perms"].original_bytes)[9:12] != b"adb":
        raise SheetError(_NEEDS_PASSWORD)
    return key


class _AesReader(pypdf.PdfReader):
    """Once it has the file's key, it decrypts each object as it is first fetched."""

    def __init__(self, stream: io.BytesIO) -> None:
        self.key = b""
        self._fetched: dict[int, Any] = {}
        super().__init__(stream)

    @property
    def is_encrypted(self) -> bool:
        return False  # so that pypdf leaves the decrypting to us

    def get_object(self, indirect_reference: int | IndirectObject) -> Any:
        found = super().get_object(indirect_reference)
        if not self.key:
            return found
        if isinstance(indirect_reference, int):
            indirect_reference = IndirectObject(indirect_reference, 0, self)
        number, generation = indirect_reference.idnum, indirect_reference.generation
        if number in self.xref_objStm:  # it was decrypted with the stream that holds it
            return found
        if number not in self._fetched:
            key = self.key
            if len(key) == 16:
                key += number.to_bytes(3, "little") + generation.to_bytes(2, "little") + b"sAlT"
                key = hashlib.md5(key, usedforsecurity=False).digest()
            self._fetched[number] = _decrypted(found, key)
        return self._fetched[number]


def _decrypted(value: Any, key: bytes) -> Any:
    if isinstance(value, TextStringObject | ByteStringObject):
        return create_string_object(_plain(value.original_bytes, key))
    if isinstance(value, StreamObject) and value.get("/Subtype") != "/Image":  # pictures are not looked into
        StreamObject.set_data(value, _plain(StreamObject.get_data(value), key))
    if isinstance(value, dict):
        value.update({name: _decrypted(item, key) for name, item in value.items()})
    elif isinstance(value, list):
        value[:] = [_decrypted(item, key) for item in value]
    return value


def _plain(data: bytes, key: bytes) -> bytes:
    padded = aes.decrypt(key, data[:16], data[16:])
    return padded and padded[: -padded[-1]]
