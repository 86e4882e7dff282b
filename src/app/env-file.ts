import { existsSync, readFileSync, statSync } from 'node:fs';
import { type Environment, SETTING_NAMES, SettingsError } from '../config.ts';
import { decodeText, hasDoubtfulLetters } from '../text/decoding.ts';

export interface ParsedEnvFile {
  values: Record<string, string>;
  /** Each names its line and never its value, which may be a secret. */
  problems: string[];
}

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';
/** The name before the first =, unless the line is a comment in the style of a shell, an .ini or a batch file. */
const OBSCURED_NAME = /^(?!\s*(?:rem\s|::|\/\/))[^#;=]*?(?<!\w[.-]?)(\w+)[^\w#;=]*=/i;

/** Backslashes are kept as they are, for the sake of Windows paths and DOMAIN\user. */
function readValue(name: string, afterEquals: string): { value: string } | { problem: string } {
  const typed = afterEquals.trim();
  if (/^[“”„‘’«]/.test(typed)) return { problem: 'has curly quotes. Retype them as straight ones.' };
  if (/^["'`]/.test(typed)) {
    const value = /^(["'`])((?:(?!\1).)*)\1(?:\s+#.*)?$/.exec(typed)?.[2];
    if (value !== undefined) return { value };
    return { problem: `has a quote that is not closed at its end. Put ' round a value that holds ", or the reverse.` };
  }
  // A password that is cut short counts towards locking the account, so there a comment is never assumed.
  if (name === 'HID_PASSWORD' && /(^|\s)#/.test(typed))
    return { problem: 'has a # that could start a comment. Put quotes round the password.' };
  return { value: afterEquals.replace(/\s#.*/, '').trim() };
}

/**
 * Reads the settings in `names`, and passes over lines meant for other programs.
 * Node's own parser cuts a value at any #, and differs between releases.
 */
export function parseEnvFile(bytes: Buffer, names: string[]): ParsedEnvFile {
  const decoded = decodeText(bytes);
  if (decoded.text.includes('\0'))
    return { values: {}, problems: [`.env is in an unknown encoding, or in two at once. ${SAVE_AS_UTF8}`] };

  const file: ParsedEnvFile = { values: {}, problems: [] };
  for (const [index, line] of decoded.text.split(/\r\n|\r|\n/).entries()) {
    const [, name = '', rest = ''] = /^\s*(?:export\s+|set\s+|\$env:)?(\w+)\s*(.*)$/is.exec(line) ?? [];
    const setting = name.toUpperCase();
    // A lower-case "host" or "port" may well be another program's.
    if (!names.includes(setting) || (name !== setting && !name.includes('_'))) {
      const obscured = names.find((each) => each === OBSCURED_NAME.exec(line.replace(/\p{Cf}/gu, ''))?.[1]);
      if (obscured)
        file.problems.push(
          `${obscured}, on line ${index + 1} of .env, has stray characters at its name, perhaps invisible. Retype it as ${obscured}=value, or start the line with #.`,
        );
      continue;
    }
    const read =
      name === setting && rest.startsWith('=')
        ? readValue(name, rest.slice(1))
        : { problem: `must be written ${setting}=value, with the name in capitals.` };
    const where = `${setting}, on line ${index + 1} of .env,`;
    if ('problem' in read) file.problems.push(`${where} ${read.problem}`);
    else if (hasDoubtfulLetters(read.value, decoded))
      file.problems.push(`${where} has a letter outside ASCII, and the file is not UTF-8. ${SAVE_AS_UTF8}`);
    else file.values[name] = read.value;
  }
  return file;
}

/** The process's environment, over the .env file in the working folder. */
export function readEnvironment(): Environment {
  // A Python environment, or a Docker mount of a missing file, makes .env a folder.
  const found = statSync('.env', { throwIfNoEntry: false })?.isDirectory() === false;
  if (!found && existsSync('.env.txt') && process.env.HID_URL === undefined)
    throw new SettingsError(['There is a .env.txt, as Notepad names it, but no .env. Rename it.']);
  const unset = SETTING_NAMES.filter((name) => process.env[name] === undefined);
  const { values, problems } = parseEnvFile(found ? envFileBytes() : Buffer.alloc(0), unset);
  if (problems.length > 0) throw new SettingsError(problems);
  return { ...values, ...process.env };
}

function envFileBytes(): Buffer {
  try {
    return readFileSync('.env');
  } catch (error) {
    throw new SettingsError([`.env cannot be read (${Object(error).code}). Run as the user that owns it.`]);
  }
}
