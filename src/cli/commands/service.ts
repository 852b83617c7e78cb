// The command `service`. It only writes a file and says how to install it, since installing needs an administrator.
import { writeFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { escapeXml } from '../../support/xml.js';
import type { ServiceCommand, ServiceKind } from '../settings/arguments.js';

export interface Service {
  /** The path of Node, and then its arguments. */
  command: string[];
  user: string;
}

interface Manager {
  fileName: string;
  /** Whether the system keeps what a service writes to standard error. Otherwise the bridge gets a log file. */
  keepsLog: boolean;
  content(service: Service): Buffer;
  installation(path: string): string;
}

/** In a unit, `%` starts a specifier and `$` a variable, also inside quotes. */
const systemdWord = (word: string): string => JSON.stringify(word).replace(/[%$]/g, '$&$&');
const shellWord = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
/** A path on Windows cannot contain a quote, and these do not end with a backslash. */
const windowsWord = (word: string): string => `"${word}"`;

const systemd: Manager = {
  fileName: 'thermal-receipt.service',
  keepsLog: true,
  content: ({ command, user }) =>
    Buffer.from(`[Unit]
Description=Bridge for receipt printers
Wants=network-online.target
After=network-online.target
StartLimitIntervalSec=0

[Service]
ExecStart=${command.map(systemdWord).join(' ')}
User=${user}
Restart=always
RestartSec=2
NoNewPrivileges=true

[Install]
WantedBy=multi-user.target
`),
  installation: (path) => `sudo cp ${shellWord(path)} /etc/systemd/system/thermal-receipt.service
sudo systemctl daemon-reload
sudo systemctl enable --now thermal-receipt`,
};

const launchd: Manager = {
  fileName: 'thermal-receipt.plist',
  keepsLog: false,
  content: ({ command, user }) =>
    Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>Label</key><string>thermal-receipt</string>
  <key>ProgramArguments</key>
  <array>
${command.map((word) => `    <string>${escapeXml(word)}</string>`).join('\n')}
  </array>
  <key>UserName</key><string>${escapeXml(user)}</string>
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><true/>
  <key>ProcessType</key><string>Interactive</string>
</dict>
</plist>
`),
  installation: (path) => `sudo cp ${shellWord(path)} /Library/LaunchDaemons/thermal-receipt.plist
sudo launchctl bootstrap system /Library/LaunchDaemons/thermal-receipt.plist`,
};

/**
 * The logon type S4U runs it without a window or a stored password. The second trigger starts it every minute unless it
 * is running, which restarts it after a crash. By default, Windows would end it after three days and on battery power.
 */
const windows: Manager = {
  fileName: 'thermal-receipt.xml',
  keepsLog: false,
  content: ({ command: [node, ...args], user }) =>
    Buffer.from(
      `\ufeff<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>Bridge for receipt printers</Description></RegistrationInfo>
  <Triggers>
    <BootTrigger />
    <TimeTrigger>
      <Repetition><Interval>PT1M</Interval></Repetition>
      <StartBoundary>2020-01-01T00:00:00</StartBoundary>
    </TimeTrigger>
  </Triggers>
  <Principals>
    <Principal id="Author"><UserId>${escapeXml(user)}</UserId><LogonType>S4U</LogonType></Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>4</Priority>
  </Settings>
  <Actions Context="Author">
    <Exec>
      <Command>${escapeXml(windowsWord(node))}</Command>
      <Arguments>${escapeXml(args.map(windowsWord).join(' '))}</Arguments>
    </Exec>
  </Actions>
</Task>
`.replaceAll('\n', '\r\n'),
      'utf16le',
    ),
  installation: (path) => `schtasks /Create /TN thermal-receipt /XML ${windowsWord(path)}
schtasks /Run /TN thermal-receipt`,
};

export const MANAGERS: Record<ServiceKind, Manager> = { systemd, launchd, windows };

export async function writeService({ kind, configFile, settings, out }: ServiceCommand): Promise<void> {
  const manager = MANAGERS[kind];
  const path = resolve(out ?? manager.fileName);
  const command = [process.execPath, resolve(process.argv[1]), 'bridge', '--config', configFile];
  if (!manager.keepsLog && !settings.logFile) command.push('--log', join(dirname(configFile), 'thermal-receipt.log'));
  // Under sudo, the bridge should still run as the person who asked for it.
  const user = process.env.SUDO_USER ?? userInfo().username;
  await writeFile(path, manager.content({ command, user }));
  console.log(`Wrote ${path}, which runs the bridge as the user ${user}. Install it as an administrator:\n`);
  console.log(manager.installation(path));
}
