import { command, namedFamily, unknownFamily } from '../../table/command.js';
import { counted, u8 } from '../../table/fields.js';

/** Commands that carry their own length, so that one that is not emulated, or not even known, can be skipped whole. */
export const families = {
  markAdjustment: namedFamily('ESC GS ( F', 'Adjust the places of printing and cutting'),
  graphics: namedFamily('ESC GS ( L', 'Graphics in flash'),
  largeGraphics: namedFamily('ESC GS 8 L', 'Large graphics in flash', 4),
  // This is the only family whose length field has one byte.
  registerInformation: command(
    'ESC GS ( S',
    'Store information on the printer, not emulated',
    { kind: u8(), data: counted(1, 0, 255) },
    { namedOnly: true },
  ),
  otherSymbol: namedFamily('ESC GS ( k', 'GS1 2D code'),
  textSearch: namedFamily('ESC GS ) B', 'Text search'),
  information: namedFamily('ESC GS ) I', 'Ask for information on the printer'),
  graphicsInformation: namedFamily('ESC GS ) L', 'Ask about the graphics in flash'),
  unicode: namedFamily('ESC GS ) U', 'UTF-8 settings'),
  unknownOpening: unknownFamily('ESC GS ('),
  unknownClosing: unknownFamily('ESC GS )'),
};
