// Builds the package, installs it in one of examples/, and starts that. Usage: npm run example NAME [ARGUMENTS]
import { existsSync, readdirSync } from 'node:fs';
import { pack } from './pack.mjs';
import { attempt, run } from './run.mjs';

const [name, ...args] = process.argv.slice(2);
const names = readdirSync('examples').filter((folder) => existsSync(`examples/${folder}/package.json`));
if (!names.includes(name)) {
  console.error(`Usage: npm run example NAME\nThe names are ${names.join(', ')}.`);
  process.exit(2);
}

run('npm', 'run', 'build');
pack('examples/thermal-receipt.tgz');
process.chdir(`examples/${name}`);
// The tarball is named, because npm would otherwise keep an earlier build of the same version.
run('npm', 'install', '--no-save', '--no-audit', '--no-fund', '../thermal-receipt.tgz');
process.exitCode = attempt('npm', 'start', '--', ...args) ? 0 : 1;
