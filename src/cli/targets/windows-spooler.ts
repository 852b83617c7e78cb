// Node cannot call the Windows spooler without a native add-on, but PowerShell can, and every Windows has it.
// The scripts are constants. A queue's name reaches them in the environment, so it is never read as code.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ignore } from '../../support/errors.js';
import { linesOf, ProgramError, runProgram } from './program.js';
import type { Spooler } from './spooler.js';

/** In C# 5, which is what Windows PowerShell compiles. */
const RAW_QUEUE_SOURCE = `
using System;
using System.ComponentModel;
using System.Runtime.InteropServices;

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

  public static void Print(string queue, byte[] bytes) {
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
        throw new Exception("in mid-job: " + error.Message);
      }
    } finally {
      ClosePrinter(printer);
    }
  }
}`;

const PRINT =
  'Add-Type -TypeDefinition $env:RECEIPT_SOURCE; [RawQueue]::Print($env:RECEIPT_QUEUE, [IO.File]::ReadAllBytes($env:RECEIPT_FILE))';
const LIST =
  '[Console]::OutputEncoding = New-Object Text.UTF8Encoding $false; Get-CimInstance Win32_Printer | ForEach-Object { $_.Name }';

/** Only a script's last line proves that it ran: a stand-in for PowerShell, as in Wine, exits with 0 and does nothing. */
async function runScript(script: string, env?: Record<string, string>): Promise<string[]> {
  const guarded = `$ErrorActionPreference = 'Stop'; try { ${script}; 'done' } catch { 'failed ' + $_.Exception.GetBaseException().Message }`;
  const program = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/WindowsPowerShell/v1.0/powershell.exe');
  const lines = linesOf(await runProgram(program, ['-NoProfile', '-NonInteractive', '-Command', guarded], { env }));
  if (lines.at(-1) === 'done') return lines.slice(0, -1);
  const message = lines.join(' ').replace(/^failed /, '') || 'PowerShell did not run the script';
  throw new ProgramError(message.startsWith('in mid-job') ? 'interrupted' : 'failed', message);
}

export const windowsSpooler: Spooler = {
  list: () => runScript(LIST),
  async submit(queue, document) {
    const folder = await mkdtemp(join(tmpdir(), 'thermal-receipt-'));
    const file = join(folder, 'job.bin');
    try {
      await writeFile(file, document);
      await runScript(PRINT, { RECEIPT_SOURCE: RAW_QUEUE_SOURCE, RECEIPT_QUEUE: queue, RECEIPT_FILE: file });
    } finally {
      await rm(folder, { recursive: true, force: true }).catch(ignore);
    }
  },
  remedy:
    'Check that the Print Spooler service runs. Where PowerShell is locked down, share the printer and use --printer NAME=\\\\localhost\\SHARE.',
};
