import { version } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { app } from './react-till.js';

window.hydrate = () => {
  hydrateRoot(document.querySelector('main'), app);
  return version;
};
