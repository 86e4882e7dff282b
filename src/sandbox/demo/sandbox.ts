import type { Environment } from '../../app/settings.ts';
import type { HidSimulator } from '../hid/simulator.ts';
import type { Person, SlackStandIn } from '../slack/stand-in.ts';

/** The people and the channel of the demo's workspace. People are named for their roles. */
export function addSamplePeopleAndChannel(slack: SlackStandIn) {
  return {
    security: slack.addPerson({ name: 'security-admin' }),
    first: slack.addPerson({ name: 'storage-admin-1' }),
    second: slack.addPerson({ name: 'storage-admin-2' }),
    unlinked: slack.addPerson({ name: 'unlinked' }),
    channel: slack.addChannel({ name: 'storage-ops' }),
  };
}

export type SimulatorsAndPeople = ReturnType<typeof addSamplePeopleAndChannel> & {
  hid: HidSimulator;
  slack: SlackStandIn;
};

export type DemoSimulatorsAndPeople = SimulatorsAndPeople & { requester: Person };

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
