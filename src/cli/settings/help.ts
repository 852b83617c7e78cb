import { DEFAULT_PORT } from '../../bridge/messages.js';

export const HELP = `Lets web pages and back ends print to receipt printers that a browser cannot reach.

Usage: node thermal-receipt.mjs COMMAND [OPTIONS]

Commands:
  bridge                   Runs the bridge.
  printers                 Lists the system's queues, as addresses.
  print FILE               Prints a receipt (.json), a PDF (.pdf), plain text (.txt) or printer commands.
  test                     Prints a test page.
  service [KIND]           Writes a file that starts the bridge with the computer. It needs --config.
                           KIND is systemd, launchd or windows. Default: that of this computer.
  --version, --help

Options of bridge:
  --config FILE            Reads the options from a JSON file, with a profile and a baud rate for each printer.
  --allow ORIGIN           A site that may print, such as https://pos.example. Repeat it for more.
  --printer NAME=ADDRESS   A printer to offer under that name. Repeat it for more.
  --port PORT              Default: ${DEFAULT_PORT}.
  --listen ADDRESS         Also serves other computers on this IP address, or on all with 0.0.0.0. It needs a token.
  --hostname NAME          Another name by which they call this computer. Repeat it for more.
  --cert FILE --key FILE   A certificate and its key for HTTPS, as PEM files.
  --data FOLDER            Where orders are kept. Default: .thermal-receipt in the home folder.
  --log FILE               Writes the log to this file, and not to standard error.

  With a token in THERMAL_RECEIPT_TOKEN or in the config file, the bridge also takes orders by HTTP,
  and has a status page on its port.

Options of print and test:
  --printer ADDRESS        The printer. With --config, it may be a name from that file.
  --profile ID             The printer's model. Default: it is detected.
  --baud-rate RATE         The speed of a serial port.
  --config FILE, --data FOLDER

Options of service:
  --out FILE               Where to write. Default: a file in the current folder.

Addresses:
  tcp://HOST[:PORT]        A network printer. The port is 9100 unless given.
  /dev/usb/lp0             A device file.
  COM3                     A serial port, on Windows.
  queue:QUEUE              A queue of CUPS or Windows. It cannot report status.
  \\\\HOST\\SHARE             A shared queue, on Windows.

Example:
  node thermal-receipt.mjs bridge --allow https://pos.example --printer "till=queue:EPSON TM-T20"`;
