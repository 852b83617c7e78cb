import { spawnSync } from 'node:child_process';

/** Runs a program with this terminal, and returns whether it succeeded. */
export function attempt(program, ...args) {
  return spawnSync(program, args, { stdio: 'inherit', shell: process.platform === 'win32' }).status === 0;
}

export function run(program, ...args) {
  if (attempt(program, ...args)) return;
  console.error(`Failed: ${program} ${args.join(' ')}`);
  process.exit(1);
}

/** Runs a program from node_modules. */
export const runTool = (...args) => run('npx', '--no', '--', ...args);
