import { expect, test } from 'vitest';
import { connect, START } from './client.ts';

const STATUS = '/v1/monitoring/status';

test('a pool warns above its first threshold, is critical above its second, and clears', async () => {
  const { hid, get, advance } = await connect();
  const alertsAt = async (percent: number) => {
    hid.fillPool('gold-1', percent);
    advance(1000);
    return (await get(`${STATUS}/capacity/pool`)).capacityAlertInformationList;
  };
  expect(await alertsAt(70)).toEqual([]);
  const warning = await alertsAt(71);
  expect(warning).toMatchObject([
    {
      storageSerialNumber: '410395',
      resourceType: 'Pool',
      resourceId: '0',
      alertLevel: 'warning',
      timestamp: new Date(START + 1000).toISOString(),
    },
  ]);
  expect(await alertsAt(80)).toEqual(warning);
  expect(await alertsAt(81)).toMatchObject([{ alertLevel: 'critical', refCode: warning[0].refCode }]);
  expect(await get(`${STATUS}/capacity`)).toEqual({
    totalComponentWiseCapacityAlerts: 1,
    capacityComponents: { poolAlerts: true },
  });
  expect((await get(`${STATUS}/440712/capacity`)).capacityComponents).toEqual({ poolAlerts: false });
  expect((await get(`${STATUS}/410395/capacity/pool`)).capacityAlertInformationList).toHaveLength(1);
  expect(await alertsAt(50)).toEqual([]);
});

test('a second failed disk shows in the details but not in the summary', async () => {
  const { hid, get } = await connect();
  hid.failPart('410395', 'disk');
  const summary = await get(`${STATUS}/hardware`);
  expect(summary).toMatchObject({
    totalComponentWiseHardwareAlerts: 1,
    hardwareComponents: { diskAlerts: true, fanAlerts: false },
  });
  hid.failPart('410395', 'disk', { location: 'HDD03-11', level: 'warning' });
  expect(await get(`${STATUS}/hardware`)).toEqual(summary);
  expect((await get(`${STATUS}/hardware/disk`)).diskAlertInformationList).toMatchObject([
    { resourceLocation: 'HDD00-01', alertLevel: 'critical' },
    { resourceLocation: 'HDD03-11', alertLevel: 'warning' },
  ]);
  expect(await get(`${STATUS}/440712/hardware/disk`)).toEqual({ diskAlertInformationList: [] });
});

test('any other component has one alert per system, at its worst level', async () => {
  const { hid, get } = await connect();
  hid.failPart('440712', 'powerSupply', { description: 'No input power.' });
  hid.failPart('440712', 'powerSupply', { level: 'warning' });
  expect((await get(`${STATUS}/hardware/powerSupply`)).alertInformationList).toMatchObject([
    {
      storageSerialNumber: '440712',
      resourceType: 'PowerSupply',
      alertLevel: 'critical',
      description: 'No input power.',
    },
  ]);
  hid.repairParts('440712', 'powerSupply');
  expect(await get(`${STATUS}/440712/hardware/powerSupply`)).toEqual({ alertInformationList: [] });
});

test('ports and processors clear together', async () => {
  const { hid, get } = await connect();
  const count = async () => (await get(`${STATUS}/410395/hardware`)).totalComponentWiseHardwareAlerts;
  hid.failPart('410395', 'port');
  hid.failPart('410395', 'processor');
  hid.repairParts('410395', 'port');
  expect(await count()).toBe(2);
  hid.repairParts('410395', 'processor');
  expect(await count()).toBe(0);
});

test('a system that is cut off goes silent, and its alerts return with it', async () => {
  const { hid, get } = await connect();
  hid.failPart('410395', 'fan');
  hid.fillPool('gold-1', 90);
  const alerts = async () => [
    ...(await get(`${STATUS}/410395/hardware/fan`)).alertInformationList,
    ...(await get(`${STATUS}/capacity/pool`)).capacityAlertInformationList,
  ];
  const before = await alerts();
  expect(before).toHaveLength(2);
  hid.setAccessible('410395', false);
  expect(await alerts()).toEqual([]);
  hid.setAccessible('410395', true);
  expect(await alerts()).toEqual(before);
});
