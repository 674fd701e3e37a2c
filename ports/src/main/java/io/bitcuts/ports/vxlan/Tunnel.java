package io.bitcuts.ports.vxlan;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The socket's side of a tunnel: on the event loop, it unwraps datagrams for one worker and wraps that worker's frames.
 *
 * <pre>
 * 0         1            4       7            8
 * | flags   | reserved   | VNI   | reserved   | Ethernet frame, without FCS
 * </pre>
 */
final class Tunnel extends SimpleChannelInboundHandler<DatagramPacket> {
    static final int HEADER_BYTES = 8;
    static final int BATCH = 64;

    private static final int VNI_IS_VALID = 0x08;
    private static final int VNI_OFFSET = 4;

    /** What a port's tunnels could not pass on. */
    static final class Losses {
        final LongAdder missed = new LongAdder();
        final LongAdder notVxlan = new LongAdder();
        final LongAdder otherVni = new LongAdder();
        final LongAdder tooLong = new LongAdder();
        final LongAdder receiveErrors = new LongAdder();
        final LongAdder transmitErrors = new LongAdder();
    }

    private final VxlanSpec spec;
    private final Losses losses;
    private final Channel channel;
    private final VxlanQueue queue = new VxlanQueue(this::wake);
    private final UnsafeBuffer datagramView = new UnsafeBuffer(0, 0);
    private final AtomicBoolean awake = new AtomicBoolean();
    private final Runnable sendTask = this::sendBatch;
    private final MessageHandler wrapper = this::wrap;
    private final ChannelFutureListener onSent = this::sent;
    private int inFlight;

    Tunnel(VxlanSpec spec, Losses losses, Channel channel) {
        this.spec = spec;
        this.losses = losses;
        this.channel = channel;
    }

    VxlanQueue queue() {
        return queue;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        ByteBuf datagram = packet.content();
        int start = datagram.readerIndex();
        int frameBytes = datagram.readableBytes() - HEADER_BYTES;
        if (frameBytes < 0 || (datagram.getByte(start) & VNI_IS_VALID) == 0) {
            losses.notVxlan.increment();
        } else if (datagram.getUnsignedMedium(start + VNI_OFFSET) != spec.vni()) {
            losses.otherVni.increment();
        } else if (frameBytes > VxlanQueue.MAX_FRAME_BYTES) {
            losses.tooLong.increment();
        } else {
            datagramView.wrap(
                    datagram.nioBuffer(start, datagram.readableBytes()).slice());
            if (!queue.inbound.write(VxlanQueue.FRAME_MESSAGE, datagramView, HEADER_BYTES, frameBytes)) {
                losses.missed.increment();
            }
        }
    }

    /** An error on a datagram socket concerns one datagram, so the socket stays open. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        losses.receiveErrors.increment();
    }

    /** Any thread may call this. */
    private void wake() {
        if (!awake.getAndSet(true)) {
            channel.eventLoop().execute(sendTask);
        }
    }

    /** One batch is under way at a time, which keeps frames in order and leaves the backlog on the ring. */
    private void sendBatch() {
        inFlight = queue.outbound.read(wrapper, BATCH);
        if (inFlight > 0) {
            channel.flush();
            return;
        }
        awake.set(false);
        if (queue.outbound.size() > 0) {
            wake();
        }
    }

    private void wrap(int type, MutableDirectBuffer ring, int offset, int length) {
        ByteBuf datagram = channel.alloc().directBuffer(HEADER_BYTES + length);
        datagram.writeInt(VNI_IS_VALID << 24).writeInt(spec.vni() << 8);
        datagram.writeBytes(ring.byteBuffer().slice(offset, length));
        channel.write(new DatagramPacket(datagram, spec.peer())).addListener(onSent);
    }

    private void sent(ChannelFuture outcome) {
        if (!outcome.isSuccess()) {
            losses.transmitErrors.increment();
        }
        queue.finished.incrementAndGet();
        if (--inFlight == 0 && channel.isActive()) {
            // A scheduled task waits for the next turn. An executed one could keep the loop from reading for a second.
            var _ = channel.eventLoop().schedule(sendTask, 0, TimeUnit.NANOSECONDS);
        }
    }
}
