import { expect, test } from 'vitest';
import http from '../manifest/http.json' with { type: 'json' };
import socket from '../manifest/socket-mode.json' with { type: 'json' };
import { manifestForTransport } from '../src/operator/manifest.ts';

const withoutTransport = (manifest: object) =>
  JSON.parse(JSON.stringify(manifest, (key, value) => (/url$|^socket_mode_enabled$/.test(key) ? undefined : value)));

test('the two manifests agree on everything but the transport', () => {
  expect(withoutTransport(http)).toEqual(withoutTransport(socket));
});

test('Socket Mode names no URL, and HTTP mode sends commands, clicks and look-ups to /slack/events', () => {
  expect([socket.settings.socket_mode_enabled, http.settings.socket_mode_enabled]).toEqual([true, false]);
  expect(JSON.stringify(socket)).not.toContain('url"');
  const { request_url, message_menu_options_url } = http.settings.interactivity;
  expect([http.features.slash_commands[0].url, request_url, message_menu_options_url]).toEqual(
    Array(3).fill('https://hidbot.example.com/slack/events'),
  );
});

test('the one command is /hid, escaped so that mentions arrive as ids, and the bot never acts as a person', () => {
  expect(socket.features.slash_commands).toMatchObject([{ command: '/hid', should_escape: true }]);
  expect(socket.settings.interactivity.is_enabled).toBe(true);
  expect(Object.keys(socket.oauth_config.scopes)).toEqual(['bot']);
});

test('the Home tab is on, and the app hears when it is opened', () => {
  expect(socket.features.app_home.home_tab_enabled).toBe(true);
  expect(socket.settings.event_subscriptions.bot_events).toContain('app_home_opened');
});

test('the Messages tab takes text, and the app hears DMs and mentions but no other message', () => {
  expect(socket.features.app_home).toMatchObject({ messages_tab_enabled: true, messages_tab_read_only_enabled: false });
  expect(socket.settings.event_subscriptions.bot_events).toEqual(['app_home_opened', 'app_mention', 'message.im']);
  expect(socket.oauth_config.scopes.bot).toEqual(expect.arrayContaining(['app_mentions:read', 'im:history']));
});

test.each(['https://bot.example.org/hid', 'https://bot.example.org/hid/slack/events/'])(
  'the printed manifest has %s in each of its four URLs',
  (url) => {
    const printed = manifestForTransport('http', '/hid', url);
    expect(printed.match(/https:[^"]+/g)).toEqual(Array(4).fill('https://bot.example.org/hid/slack/events'));
    expect(withoutTransport(JSON.parse(printed))).toEqual(withoutTransport(http));
  },
);

test('a URL is refused for Socket Mode, and unless it is https', () => {
  expect(JSON.parse(manifestForTransport('socket-mode', '/hid'))).toEqual(socket);
  expect(() => manifestForTransport('socket-mode', '/hid', 'https://bot.example.org')).toThrow('needs no URL');
  for (const url of ['http://bot.example.org', 'bot.example.org'])
    expect(() => manifestForTransport('http', '/hid', url)).toThrow('https://');
});

test.each([
  ['/hid-dr', 'hidbot-dr'],
  ['/storage', 'hidbot-storage'],
])('the app of %s is called %s, and is otherwise the same', (command, name) => {
  const expected = structuredClone(socket);
  expected.display_information.name = name;
  expected.features.bot_user.display_name = name;
  expected.features.slash_commands[0].command = command;
  expect(JSON.parse(manifestForTransport('socket-mode', command))).toEqual(expected);
});
