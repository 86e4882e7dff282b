import { notFound } from '../api/errors.ts';
import { getRoute, type Route, type RouteCall } from '../api/route.ts';
import { hardwareAlerts } from '../state/alerts.ts';
import { COMPONENTS, type Component, itemsOnSystem, type StorageSystem } from '../state/estate.ts';
import { capacitySummaryBody, hardwareSummaryBody, partAlertBody, poolAlertBodies } from '../wire/alerts.ts';
import { systemById } from './lookup.ts';

function componentIn({ param }: RouteCall): Component {
  const component = COMPONENTS.find((name) => name === param('component'));
  if (!component) throw notFound('Resource type', param('component'));
  return component;
}

/** The same five operations serve the whole estate and a single system. */
function routesUnder(base: string, scope: (call: RouteCall) => StorageSystem[]): Route[] {
  // A system that is cut off reports nothing, which looks exactly like health.
  const reporting = (call: RouteCall) => scope(call).filter(({ accessible }) => accessible);
  const pools = (call: RouteCall) =>
    reporting(call).flatMap((system) =>
      itemsOnSystem(call.estate.pools, system.id).flatMap((pool) => poolAlertBodies(system, pool)),
    );
  const parts = (call: RouteCall, component: Component) =>
    reporting(call).flatMap((system) =>
      hardwareAlerts(call.estate, system.id, component).map((part) => partAlertBody(system, part)),
    );

  return [
    getRoute(`${base}/capacity`, (call) => capacitySummaryBody(pools(call).length > 0)),
    getRoute(`${base}/capacity/pool`, (call) => ({ capacityAlertInformationList: pools(call) })),
    getRoute(`${base}/hardware`, (call) =>
      hardwareSummaryBody(COMPONENTS.filter((component) => parts(call, component).length > 0)),
    ),
    getRoute(`${base}/hardware/disk`, (call) => ({ diskAlertInformationList: parts(call, 'disk') })),
    getRoute(`${base}/hardware/{component}`, (call) => ({ alertInformationList: parts(call, componentIn(call)) })),
  ];
}

export const monitoringRoutes: Route[] = [
  ...routesUnder('/v1/monitoring/status', ({ estate }) => estate.systems),
  ...routesUnder('/v1/monitoring/status/{system}', ({ estate, param }) => [systemById(estate, param('system'))]),
];
