import { fromLatin1 } from '../../support/bytes.js';
import { basicLanguage } from '../basic.js';
import { segmentSize } from '../job-writer.js';
import { labelEncoding } from '../labels/encoder.js';
import { format } from './format.js';
import { MODEL_QUERY, TsplStatus } from './status.js';

export const tspl = basicLanguage({
  ...labelEncoding(format),
  recovery: {
    // Empty lines fill a picture that was cut off, and mean nothing anywhere else.
    padding: (length) => fromLatin1('\r\n'.repeat(Math.ceil(length / 2))),
    // A label that was half built never prints, and the next one clears it.
    abortJob: new Uint8Array(0),
    longestCommand: segmentSize,
  },
  readStatus: ({ commands }, channel) =>
    commands.includes('ESC ! ?') ? new TsplStatus(channel, commands.includes(MODEL_QUERY)) : undefined,
});
