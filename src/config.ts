// A public entry point, for those who start the bot from their own code.
export {
  type Config,
  databaseUrlSetting as databaseUrl,
  type Environment,
  parseConfig,
  proxySettings,
  readEnvironment,
  SETTING_NAMES,
  SettingsError,
} from './app/settings.ts';
