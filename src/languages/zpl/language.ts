import { fromLatin1 } from '../../support/bytes.js';
import { basicLanguage } from '../basic.js';
import { labelEncoding } from '../labels/encoder.js';
import { format } from './format.js';
import { ZplStatus } from './status.js';

export const zpl = basicLanguage({
  ...labelEncoding(format),
  recovery: {
    // Any command ends a picture that was cut off, so one line end is enough, for a command cut off inside its name.
    padding: () => fromLatin1('\r\n'),
    // This drops a format that has half arrived, whose fields would otherwise print on the next label.
    abortJob: fromLatin1('~JX'),
    longestCommand: () => 0,
  },
  readStatus: ({ commands }, channel) => (commands.includes('~HS') ? new ZplStatus(channel, commands) : undefined),
});
