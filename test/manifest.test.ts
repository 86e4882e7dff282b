import { expect, test } from 'vitest';
import http from '../manifest/http.json' with { type: 'json' };
import socket from '../manifest/socket-mode.json' with { type: 'json' };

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
