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
import type { SnmpManager, SnmpUser, UsernameAndPassword } from '../state/network.ts';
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

export type PoolLimitsRequest = {
  utilizationThreshold1?: number;
  utilizationThreshold2?: number;
  subscriptionLimit?: number | null;
};

type PoolUpdateRequest = PoolLimitsRequest &
  Pick<Pool, 'activeFlashEnabled' | 'suspendSnapshot'> & {
    label?: string;
    poolType: Pool['type'];
    parityGroupIds: string[];
  };

/** What it leaves undefined is kept. */
type SnmpUpdateRequest = Partial<Pick<SnmpManager, 'address' | 'port' | 'community'>> & {
  username?: string;
  security?: Omit<SnmpUser, 'username'>;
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
    /** A pool's label in an update, which is undefined when the pool keeps its own. */
    updatedPoolLabel: ZodType<string | undefined>;
    poolUpdate: ZodType<PoolUpdateRequest>;
    portSpeed: ZodType<string>;
    topology: ZodType<string>;
    volume: ZodType<Saving & { capacityInBytes: number; poolId: string; label?: string }>;
    batch: ZodType<BatchRequest>;
    host: ZodType<HostInAttachRequest>;
    replicationGroup: ZodType<ReplicationGroupRequest>;
    server: ZodType<Omit<Server, 'id'>>;
    snmpManager: ZodType<SnmpManager>;
    snmpUpdate: ZodType<SnmpUpdateRequest>;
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
  /** The one `poolType` that may stand beside a pool's id. Without this, any may. */
  poolTypeOf?: (estate: StorageEstate, pool: Pool) => string | undefined;
  /** Throws if a volume or a pool on the system may not be given the label. */
  checkLabel?: (system: StorageSystem, label: string, field: string) => void;
  /** Throws if an update repeats a value that it should have left out. */
  checkUpdate?: (given: Body, current: Body) => void;
  /** Throws if new volumes may not join the group. */
  checkGroupToJoin?: (group: ReplicationGroup) => void;
  /** Runs before a volume is updated or deleted. */
  checkVolumeChange?: VolumePrecondition;
};
