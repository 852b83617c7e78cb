import type { Source } from '../documents/source.js';
import bootstrap from './bootstrap.html?raw';
import cafe from './cafe.html?raw';
import coupon from './coupon.html?raw';
import cup from './cup.html?raw';
import kitchen from './kitchen.html?raw';
import json from './order.json?raw';
import photo from './photo.html?raw';
import priceTag from './price-tag.html?raw';
import scripts from './scripts.html?raw';
import symbols from './symbols.html?raw';
import tailwind from './tailwind.html?raw';

export const samples: Source[] = [
  { name: 'Café', text: cafe, look: 'none' },
  { name: 'Bootstrap', text: bootstrap, look: 'exact' },
  { name: 'Tailwind', text: tailwind, look: 'exact' },
  { name: 'Kitchen ticket', text: kitchen, look: 'none' },
  {
    name: 'Cup sticker',
    text: cup,
    look: 'none',
    profile: { extends: 'generic-tspl', label: { width: '40mm', height: '30mm', margin: '1.5mm' } },
  },
  {
    name: 'Price tag',
    text: priceTag,
    look: 'exact',
    profile: { extends: 'generic-zpl', label: { width: '50mm', height: '30mm' } },
  },
  { name: 'Many scripts', text: scripts, look: 'none' },
  { name: 'All symbols', text: symbols, look: 'none' },
  { name: 'Photo', text: photo, look: 'none' },
  { name: 'Page-mode coupon', text: coupon, look: 'none' },
  { name: 'Receipt JSON', text: json, look: 'none' },
];
