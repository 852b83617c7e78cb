/* global FILES, VERSION */
// Keeps every file of the build, so that the kiosk starts with no network. vite.config.js adds FILES and VERSION.
const CACHE = `kiosk-${VERSION}`;

self.addEventListener('install', (event) => {
  // 'reload' bypasses the browser's HTTP cache, which may hold the page of an older build.
  const requests = FILES.map((file) => new Request(file, { cache: 'reload' }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

// A new build becomes active only after the old page has closed, so a running page keeps the files that it needs.
self.addEventListener('activate', (event) => {
  const isOld = (name) => name.startsWith('kiosk-') && name !== CACHE;
  event.waitUntil(caches.keys().then((names) => Promise.all(names.filter(isOld).map((name) => caches.delete(name)))));
});

self.addEventListener('fetch', (event) => {
  const cached = caches.match(event.request, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  event.respondWith(cached.then((response) => response ?? fetch(event.request)));
});
