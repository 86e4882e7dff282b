import {
  type AlertLevel,
  type FailedPart,
  HARDWARE_COMPONENTS,
  type HardwareComponent,
  type Pool,
  type StorageSystem,
} from '../state/estate.ts';

const REF_CODES: Record<HardwareComponent, string> = {
  disk: 'EF1000',
  powerSupply: 'AF2000',
  battery: 'AF5100',
  fan: 'AF4000',
  port: '2120A0',
  cache: 'FFF500',
  memory: 'FFE200',
  processor: '3073B0',
};

const alertBody = (system: StorageSystem, { level, since }: { level: AlertLevel; since: number }) => ({
  storageSerialNumber: system.id,
  storageNickname: system.nickname,
  alertLevel: level,
  timestamp: new Date(since).toISOString(),
});

export function poolAlertBodies(system: StorageSystem, { id, label, thresholds, alert }: Pool) {
  if (!alert) return [];
  const threshold = thresholds[alert.level === 'critical' ? 1 : 0];
  return [
    {
      ...alertBody(system, alert),
      resourceType: 'Pool',
      resourceId: String(id),
      refCode: `620${id.toString(16).toUpperCase().padStart(3, '0')}`,
      description: `Use of pool ${label} is above its threshold of ${threshold}%.`,
    },
  ];
}

export const hardwareAlertBody = (system: StorageSystem, part: FailedPart) => ({
  ...alertBody(system, part),
  resourceType: part.component.replace(/^./, (initial) => initial.toUpperCase()),
  refCode: REF_CODES[part.component],
  description: part.description,
  ...(part.diskSpec && {
    resourceLocation: part.location,
    diskSpec: { diskType: part.diskSpec.type, speed: part.diskSpec.speed, capacity: { bytes: part.diskSpec.size } },
  }),
});

/** Both summaries count kinds of component in alert, not alerts. */
export const capacitySummaryBody = (poolAlerts: boolean) => ({
  totalComponentWiseCapacityAlerts: poolAlerts ? 1 : 0,
  capacityComponents: { poolAlerts },
});

export const hardwareSummaryBody = (inAlert: HardwareComponent[]) => ({
  totalComponentWiseHardwareAlerts: inAlert.length,
  hardwareComponents: Object.fromEntries(
    HARDWARE_COMPONENTS.map((component) => [`${component}Alerts`, inAlert.includes(component)]),
  ),
});
