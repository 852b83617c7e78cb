export { detect, type Detection } from '../languages/detect.js';
