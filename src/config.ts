// A public entry point, for those who start the bot from their own code.

export { readEnvironment } from './app/env-file.ts';
export {
  type Config,
  databaseUrlSetting as databaseUrl,
  type Environment,
  parseConfig,
  proxySettings,
  SETTING_NAMES,
  SettingsError,
} from './app/settings.ts';
