"""MIF, Intel HEX and raw files, in Python libraries and programmers' tools."""

import bincopy  # type: ignore
import intelhex  # type: ignore
import mif  # type: ignore
from roms import ROMS, RandomRom, RomTest, run

BYTE_ORDERS = [("little", []), ("big", ["byte_order=big"])]


def words_of(data, rom, order):
    size = rom.word_bytes
    assert len(data) % size == 0, f"{rom.name} has a part of a word"
    starts = range(0, len(data), size)
    return [int.from_bytes(data[at : at + size], order) for at in starts]


class Files(RomTest):
    def test_mif_loads_rom_mif(self):
        for rom in ROMS:
            with self.write(rom, "mif").open() as file:
                width, rows = mif.load(file, packed=True)
            self.assertEqual(width, rom.width)
            self.assert_words(rom, words_of(rows.tobytes(), rom, "little"))

    def test_bincopy_loads_rom_hex_with_segment_and_linear_records(self):
        for rom in [*ROMS, RandomRom(9, (1 << 20) + 3)]:
            file = bincopy.BinFile(word_size_bits=8 * rom.word_bytes)
            file.add_ihex_file(self.write(rom, "hex"))
            self.assertEqual((file.minimum_address, len(file.segments)), (0, 1))
            self.assert_words(rom, words_of(file.as_binary(), rom, "big"))

    def test_python_loads_rom_bin(self):
        self.check_bytes("bin", lambda path: path.read_bytes())

    def test_intelhex_loads_rom_ihex(self):
        self.check_bytes("ihex", lambda path: intelhex.IntelHex(str(path)).tobinstr())

    def test_objcopy_loads_rom_ihex(self):
        def load(path):
            out = self.folder / "out.bin"
            run("objcopy", "-I", "ihex", "-O", "binary", path, out)
            return out.read_bytes()

        self.check_bytes("ihex", load)

    def test_srec_cat_loads_rom_ihex(self):
        def load(path):
            return run("srec_cat", path, "-intel", "-o", "-", "-binary")

        self.check_bytes("ihex", load)

    def check_bytes(self, form, load):
        for rom in ROMS:
            for order, options in BYTE_ORDERS:
                data = load(self.write(rom, form, *options))
                self.assert_words(rom, words_of(data, rom, order))
