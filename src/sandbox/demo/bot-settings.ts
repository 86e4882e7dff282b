import type { Environment } from '../../config.ts';
import type { Person } from '../slack/stand-in.ts';
import type { SimulatorsAndPeople } from './people.ts';

/** The ordinary settings that point the bot at the two simulators, by Socket Mode. */
export function botSettingsFor({
  hid,
  slack,
  security,
}: Pick<SimulatorsAndPeople, 'hid' | 'slack'> & { security: Pick<Person, 'id'> }): Environment {
  return {
    SLACK_API_URL: slack.apiUrl,
    SLACK_BOT_TOKEN: slack.botToken,
    SLACK_APP_TOKEN: slack.appToken,
    HID_URL: hid.url,
    HID_USERNAME: hid.account.username,
    HID_PASSWORD: hid.account.password,
    HIDBOT_ADMINS: security.id,
    PORT: '0',
  };
}
