import cafe from './cafe.html?raw';
import coupon from './coupon.html?raw';
import kitchen from './kitchen.html?raw';
import json from './order.json?raw';
import photo from './photo.html?raw';
import scripts from './scripts.html?raw';
import symbols from './symbols.html?raw';

export const samples: Record<string, string> = {
  Café: cafe,
  'Kitchen ticket': kitchen,
  'Many scripts': scripts,
  'All symbols': symbols,
  Photo: photo,
  'Page-mode coupon': coupon,
  'Receipt JSON': json,
};
