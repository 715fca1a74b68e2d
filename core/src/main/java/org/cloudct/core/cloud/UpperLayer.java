package org.cloudct.core.cloud;

/**
 * A layer of cloud above the grid.
 *
 * @param height m
 * @param opticalDepth its mean, as far as its texture shows it. An even veil adds to that unseen
 */
public record UpperLayer(double height, double opticalDepth) {}
