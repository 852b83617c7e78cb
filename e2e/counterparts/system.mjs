// What the trials against other people's programs share. They run on Debian, as root.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { run } from '../../tools/run.mjs';

const isolated = process.env.RECEIPT_TRIAL_ISOLATED === 'yes';

export function install(packages) {
  const isInstalled = (name) =>
    spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], { encoding: 'utf8' }).stdout ===
    'installed';
  const missing = packages.filter((name) => !isInstalled(name));
  if (!missing.length) return;
  process.env.DEBIAN_FRONTEND = 'noninteractive';
  run('apt-get', 'update', '-qq');
  run('apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...missing);
}

/**
 * Installs the packages, calls `download`, and runs the script again in a network namespace that has only loopback.
 * There the usual ports are free, and no daemon or browser can reach or be reached by anything else. Its mounts
 * are its own too.
 */
export function prepare(packages, download) {
  if (isolated) return run('ip', 'link', 'set', 'lo', 'up');
  if (process.platform !== 'linux' || process.getuid() !== 0) {
    console.error('This trial installs Debian packages and starts daemons. Run it as root, best in a container.');
    process.exit(1);
  }
  install(['iproute2', ...packages]);
  download?.();
  process.env.RECEIPT_TRIAL_ISOLATED = 'yes';
  run('unshare', '--net', '--mount', process.execPath, '--test-reporter=spec', ...process.argv.slice(1));
  process.exit(0);
}

/** A folder that daemons under other users can enter, and that goes when the script ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'thermal-receipt-trial-'));
  chmodSync(folder, 0o755);
  // Not rmSync, which throws if a program that is just ending still writes there.
  process.on('exit', () => spawnSync('rm', ['-rf', folder]));
  return folder;
}

/** Starts a program. `stop` ends it with its children. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { stdio: 'ignore', detached: true, ...options });
  const exited = once(child, 'exit');
  const kill = () => {
    try {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    } catch {
      // It has just ended by itself.
    }
  };
  process.prependListener('exit', kill);
  const stop = async () => {
    kill();
    await exited;
  };
  return Object.assign(child, { stop });
}

process.setMaxListeners(100);
// Without this, Ctrl-C would skip the exit listeners above.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

/** Tries `check` until it no longer throws. */
export async function eventually(check, limit = 30_000) {
  for (const end = Date.now() + limit; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export const outputOf = (program, args, options) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', ...options });
