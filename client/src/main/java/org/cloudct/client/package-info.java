/** Sends frames to a station and receives its products, with only protobuf and Kafka's client. */
@NullMarked
package org.cloudct.client;

import org.jspecify.annotations.NullMarked;
