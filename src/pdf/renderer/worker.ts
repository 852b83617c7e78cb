// The entry of the worker in which PDF.js parses files. Importing its module starts it.
import 'pdfjs-dist/legacy/build/pdf.worker.mjs';
