/** The bits of `ESC !` and `FS !`. */
export const MODE = { fontB: 0x01, bold: 0x08, tall: 0x10, wide: 0x20, underline: 0x80 };
export const DOUBLE_BYTE_MODE = { wide: 0x04, tall: 0x08, underline: 0x80 };

/** An impact printer's double-byte characters are 16 half dots wide. This much on each side makes them two cells. */
export const WIDE_MARGIN = 4;
