import type { ZodType } from 'zod';
import type { VolumeCheck } from '../jobs/volume-steps.ts';
import type {
  DataSaving,
  Estate,
  HostGroup,
  Job,
  Path,
  Pool,
  ReplicationGroup,
  Role,
  Server,
  StorageSystem,
  Volume,
} from '../state/estate.ts';
import type { Login, SnmpManager } from '../state/network.ts';
import type { ParityGroupRequest } from '../state/parity-templates.ts';

type Saving = { dkcDataSavingType?: DataSaving };

type BatchRequest = Saving & {
  numberOfVolumes: number;
  capacity: number;
  poolId?: string;
  poolType?: string;
  label?: string;
  suffix?: number;
};

export type HostRequest = {
  serverId: number;
  serverWwns?: string[];
  iscsiInitiatorNames?: string[];
  portIds?: string[];
};

/** A replication group to join, or one to create. */
export type GroupRequest =
  | { replicationGroupId: number }
  | {
      replicationGroupName: string;
      replicationType: ReplicationGroup['type'];
      schedule: ReplicationGroup['schedule'];
      numberOfBackups: number;
      consistencyGroupNeeded: boolean;
    };

type Body = Record<string, unknown>;

/** How releases differ on the routes that they all have. */
export type ReleaseFormats = {
  roles: readonly Role[];
  /** Each takes the release's one form of a body, or of part of one, and gives it in the estate's terms. */
  requests: {
    system: ZodType<Login & { address: string }>;
    raidLevel: ZodType<string>;
    parityGroup: ZodType<{ diskIds: string[]; raidLevel: string; raidLayout: string }>;
    parityTemplate: ZodType<ParityGroupRequest[]>;
    addedParityGroups: ZodType<string[]>;
    topology: ZodType<string>;
    volume: ZodType<Saving & { capacityInBytes: number; poolId: string; label?: string }>;
    batch: ZodType<BatchRequest>;
    host: ZodType<HostRequest>;
    replicationGroup: ZodType<GroupRequest>;
    server: ZodType<Omit<Server, 'id'>>;
    snmpManager: ZodType<SnmpManager>;
    snmpDestination: ZodType<Omit<SnmpManager, 'name'>>;
  };
  replies: {
    job: (job: Job) => Body;
    system: (estate: Estate, system: StorageSystem) => Body;
    pool: (estate: Estate, pool: Pool) => Body;
    volume: (estate: Estate, volume: Volume) => Body;
    path: (systemId: string, hostName: string, group: HostGroup, path: Path) => Body;
    server: (server: Server) => Body;
    snmpManager: (manager: SnmpManager) => Body;
  };
  /** Whether a `poolType` has to agree with the `poolId` beside it. */
  checksPoolType: boolean;
  /** Runs before a volume is updated or deleted. */
  checkVolumeChange?: VolumeCheck;
};
