import { z } from 'zod';

/**
 * The same schema as generated code, for values that are read by the thousand. Generating it takes a few
 * milliseconds, so that waits for the first value and not for the bot's start.
 */
export const compileZodSchema = <T>(schema: z.ZodType<T>): z.ZodType<T> => z.lazy(() => z.compile(schema));
