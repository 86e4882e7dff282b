// What a team would write instead of hidbot: Bolt alone, asking HID afresh for each command.
// It is JavaScript so that it runs as the built bot does, with no loader to add to its start and its memory.
import { App, LogLevel } from '@slack/bolt';

const { SLACK_API_URL, SLACK_BOT_TOKEN, SLACK_APP_TOKEN, HID_URL, HID_USERNAME, HID_PASSWORD } = process.env;
if (!SLACK_API_URL) throw new Error('Without SLACK_API_URL the baseline would call the real Slack.');

const clientOptions = { slackApiUrl: SLACK_API_URL };
const app = new App({
  token: SLACK_BOT_TOKEN,
  appToken: SLACK_APP_TOKEN,
  socketMode: true,
  clientOptions,
  installerOptions: { clientOptions },
  logLevel: LogLevel.ERROR,
});

let token;
async function get(path) {
  token ??= fetch(`${HID_URL}/v1/security/tokens`, {
    method: 'POST',
    headers: { authorization: `Basic ${Buffer.from(`${HID_USERNAME}:${HID_PASSWORD}`).toString('base64')}` },
  }).then((response) => response.headers.get('x-auth-token'));
  const response = await fetch(`${HID_URL}/v1/storage-systems/410395/${path}`, {
    headers: { 'x-auth-token': await token },
  });
  if (!response.ok) throw new Error(`HID answered ${response.status}.`);
  return Object.values(await response.json()).find(Array.isArray);
}

const volumesMatching = async (query) =>
  (await get('volumes')).filter(({ label }) => label.toLowerCase().includes(query));

const plain = (text) => ({ type: 'plain_text', text });

app.command('/hid', async ({ ack, command, respond, client }) => {
  await ack();
  const [resource, verb, , query] = command.text.split(' ');
  if (verb === 'expand') {
    const element = { type: 'external_select', action_id: 'volume' };
    const blocks = [{ type: 'input', label: plain('Volumes'), element }];
    const view = { type: 'modal', title: plain('Expand'), submit: plain('Expand'), blocks };
    await client.views.open({ trigger_id: command.trigger_id, view });
    return;
  }
  const rows = resource === 'pool' ? await get('storage-pools') : await volumesMatching(query);
  const labels = rows.slice(0, 20).map(({ label }) => label);
  await respond([`${rows.length} ${resource}s`, ...labels].join('\n'));
});

app.options('volume', async ({ ack, options }) => {
  const volumes = (await volumesMatching(options.value)).slice(0, 100);
  await ack({ options: volumes.map(({ label, volumeId }) => ({ text: plain(label), value: String(volumeId) })) });
});

await app.start();
