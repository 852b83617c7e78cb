// Node cannot call the Windows spooler without a native add-on, but PowerShell can, and every Windows has it.
// The scripts are constants. Names and jobs reach them as Base64 on standard input, so they are never read as code.
import { join } from 'node:path';
import { linesOf, ProgramError, runProgram } from './program.js';
import { parseReply, ResidentProgram } from './resident-program.js';
import type { Spooler } from './spooler.js';

/** In C# 5, which is what Windows PowerShell compiles. `Serve` is the other side of a `ResidentProgram`. */
const RAW_QUEUE_SOURCE = `
using System;
using System.ComponentModel;
using System.IO;
using System.Runtime.InteropServices;
using System.Text;

public static class RawQueue {
  [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Unicode)]
  struct Document { public string Name; public string OutputFile; public string DataType; }

  const string Spooler = "winspool.drv";
  [DllImport(Spooler, CharSet = CharSet.Unicode, SetLastError = true)]
  static extern bool OpenPrinterW(string name, out IntPtr printer, IntPtr defaults);
  [DllImport(Spooler, CharSet = CharSet.Unicode, SetLastError = true)]
  static extern bool GetPrinterDriverW(IntPtr printer, string environment, int level, byte[] info, int size, out int needed);
  [DllImport(Spooler, CharSet = CharSet.Unicode, SetLastError = true)]
  static extern int StartDocPrinterW(IntPtr printer, int level, ref Document document);
  [DllImport(Spooler, SetLastError = true)] static extern bool StartPagePrinter(IntPtr printer);
  [DllImport(Spooler, SetLastError = true)] static extern bool WritePrinter(IntPtr printer, byte[] bytes, int count, out int written);
  [DllImport(Spooler, SetLastError = true)] static extern bool EndPagePrinter(IntPtr printer);
  [DllImport(Spooler, SetLastError = true)] static extern bool EndDocPrinter(IntPtr printer);
  [DllImport(Spooler)] static extern bool AbortPrinter(IntPtr printer);
  [DllImport(Spooler)] static extern bool ClosePrinter(IntPtr printer);

  static void Check(bool succeeded) { if (!succeeded) throw new Win32Exception(); }

  // A version 4 driver takes raw bytes only under another name. The version is the first field at level 2.
  static string DataTypeOf(IntPtr printer) {
    int needed;
    GetPrinterDriverW(printer, null, 2, null, 0, out needed);
    byte[] info = new byte[Math.Max(needed, 4)];
    bool known = GetPrinterDriverW(printer, null, 2, info, info.Length, out needed);
    return known && BitConverter.ToInt32(info, 0) == 4 ? "XPS_PASS" : "RAW";
  }

  static void Print(string queue, byte[] bytes) {
    IntPtr printer;
    Check(OpenPrinterW(queue, out printer, IntPtr.Zero));
    try {
      Document document = new Document { Name = "Receipt", DataType = DataTypeOf(printer) };
      Check(StartDocPrinterW(printer, 1, ref document) != 0);
      try {
        int written;
        Check(StartPagePrinter(printer));
        Check(WritePrinter(printer, bytes, bytes.Length, out written) && written == bytes.Length);
        Check(EndPagePrinter(printer));
        Check(EndDocPrinter(printer));
      } catch (Win32Exception error) {
        AbortPrinter(printer);
        throw new IOException(error.Message);
      }
    } finally {
      ClosePrinter(printer);
    }
  }

  static void Reply(string result, string message) {
    StringBuilder line = new StringBuilder(result);
    foreach (char unit in message) line.Append(' ').Append((int) unit);
    Console.Out.WriteLine(line.ToString());
    Console.Out.Flush();
  }

  // A request is a line of three fields: the queue, the job, and "end". A line that was cut off prints nothing.
  public static void Serve() {
    StreamReader input = new StreamReader(Console.OpenStandardInput());
    Reply("done", "");
    for (string line; (line = input.ReadLine()) != null && line.EndsWith(" end");) {
      try {
        string[] fields = line.Split(' ');
        Print(Encoding.UTF8.GetString(Convert.FromBase64String(fields[0])), Convert.FromBase64String(fields[1]));
        Reply("done", "");
      } catch (Exception error) {
        Reply(error is IOException ? "interrupted" : "failed", error.Message);
      }
    }
  }
}`;

/** PowerShell that writes a reply's line. Constrained Language mode allows these casts, but not setting an encoding. */
const reply = (result: string, text: string): string => `'${result} ' + ([int[]][char[]]${text} -join ' ')`;

const SERVE = 'Add-Type -TypeDefinition $env:RECEIPT_SOURCE; [RawQueue]::Serve()';
const LIST = `Get-CimInstance Win32_Printer | ForEach-Object { ${reply('queue', '$_.Name')} }; 'done'`;

const POWERSHELL = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/WindowsPowerShell/v1.0/powershell.exe');

function powerShellArguments(script: string): string[] {
  const guarded = `$ErrorActionPreference = 'Stop'; try { ${script} } catch { ${reply('failed', '$_.Exception.Message')} }`;
  // Without an input format of None, PowerShell may read standard input itself.
  return ['-NoProfile', '-NonInteractive', '-InputFormat', 'None', '-Command', guarded];
}

/** If the bridge was started from PowerShell 7, its PSModulePath would make Windows PowerShell load the wrong modules. */
function powerShellEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => name.toLowerCase() !== 'psmodulepath');
  return { ...Object.fromEntries(inherited), RECEIPT_SOURCE: RAW_QUEUE_SOURCE };
}

/** Only a script's last line proves that it ran: a stand-in for PowerShell, as in Wine, exits with 0 and does nothing. */
async function list(program: string): Promise<string[]> {
  const output = await runProgram(program, powerShellArguments(LIST), { env: powerShellEnvironment() });
  const replies = linesOf(output).map(parseReply);
  if (replies.at(-1)?.result !== 'done')
    throw new ProgramError('failed', replies.at(-1)?.text || 'PowerShell did not run the script');
  return replies.filter(({ result }) => result === 'queue').map(({ text }) => text);
}

/** Starting PowerShell and compiling the C# is slow, so one process is started at the first job and serves them all. */
export function windowsSpooler(program = POWERSHELL): Spooler {
  const resident = new ResidentProgram('PowerShell', program, powerShellArguments(SERVE), powerShellEnvironment());
  const base64 = (data: string | Uint8Array): string => Buffer.from(data).toString('base64');
  return {
    list: () => list(program),
    submit: (queue, document) => resident.request(`${base64(queue)} ${base64(document)} end`),
    remedy:
      'Check that the Print Spooler service runs. Where PowerShell is locked down, share the printer and use --printer NAME=\\\\localhost\\SHARE.',
  };
}
