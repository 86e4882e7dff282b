import type { ZodType } from 'zod';
import type { VolumePrecondition } from '../jobs/volume-steps.ts';
import type {
  DataSavingType,
  HostLunMapping,
  Job,
  LunPath,
  Pool,
  ReplicationGroup,
  Role,
  Server,
  StorageEstate,
  StorageSystem,
  Volume,
} from '../state/estate.ts';
import type { SnmpManager, UsernameAndPassword } from '../state/network.ts';
import type { ParityGroupRequest } from '../state/parity-templates.ts';

type Saving = { dkcDataSavingType?: DataSavingType };

type BatchRequest = Saving & {
  numberOfVolumes: number;
  capacity: number;
  poolId?: string;
  poolType?: string;
  label?: string;
  suffix?: number;
};

export type HostInAttachRequest = {
  serverId: number;
  serverWwns?: string[];
  iscsiInitiatorNames?: string[];
  portIds?: string[];
};

/** A replication group to join, or one to create. */
export type ReplicationGroupRequest =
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
    system: ZodType<UsernameAndPassword & { address: string }>;
    raidLevel: ZodType<string>;
    parityGroup: ZodType<{ diskIds: string[]; raidLevel: string; raidLayout: string }>;
    parityTemplate: ZodType<ParityGroupRequest[]>;
    addedParityGroups: ZodType<string[]>;
    topology: ZodType<string>;
    volume: ZodType<Saving & { capacityInBytes: number; poolId: string; label?: string }>;
    batch: ZodType<BatchRequest>;
    host: ZodType<HostInAttachRequest>;
    replicationGroup: ZodType<ReplicationGroupRequest>;
    server: ZodType<Omit<Server, 'id'>>;
    snmpManager: ZodType<SnmpManager>;
    snmpDestination: ZodType<Omit<SnmpManager, 'name'>>;
  };
  replies: {
    job: (job: Job) => Body;
    system: (estate: StorageEstate, system: StorageSystem) => Body;
    pool: (estate: StorageEstate, pool: Pool) => Body;
    volume: (estate: StorageEstate, volume: Volume) => Body;
    path: (systemId: string, hostName: string, group: HostLunMapping, path: LunPath) => Body;
    server: (server: Server) => Body;
    snmpManager: (manager: SnmpManager) => Body;
  };
  /** Whether a `poolType` has to agree with the `poolId` beside it. */
  checksPoolType: boolean;
  /** Runs before a volume is updated or deleted. */
  checkVolumeChange?: VolumePrecondition;
};
