// Makers whose printers may use a vendor class, so that a filter on the printer class misses them.
export const STAR_VENDOR = 0x0519;
export const ESCPOS_VENDORS = [0x04b8, 0x1d90, 0x2730, 0x0419, 0x1504, 0x05d9, 0x04c5];

/** Chip makers' ids that unbranded printers use. Only these products of theirs are printers. */
export const CLONE_USB_IDS = [
  [0x0483, 0x5743],
  [0x0483, 0x5840],
  [0x0416, 0x5011],
  [0x0fe6, 0x811e],
  [0x1fc9, 0x2016],
];

/** Star products that stand for several models, and the profile that is safe for all of them. */
export const STAR_PRODUCTS: Record<number, string | undefined> = {
  0x0001: 'star-tsp650',
  0x0003: 'star-tsp100',
  0x000b: 'star-bsc10',
  0x0011: 'star-bsc10',
};
