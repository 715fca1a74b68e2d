/** The Flink job, and its connections to Kafka. */
@NullMarked
package org.cloudct.jobs;

import org.jspecify.annotations.NullMarked;
